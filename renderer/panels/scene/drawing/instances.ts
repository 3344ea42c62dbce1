import {
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBufferAttribute,
  Mesh,
  Sphere,
  type BufferGeometry,
  type Material,
} from "three";

/** Many copies of one shape in one draw call. Each has the same vec4 attributes. */
export class Instances {
  readonly mesh: Mesh<InstancedBufferGeometry>;
  readonly #attributes: readonly string[];
  #buffer: InstancedInterleavedBuffer | undefined;
  #values = new Float32Array(256);
  #length = 0;

  constructor(shape: BufferGeometry, material: Material, attributes: readonly string[]) {
    const geometry = new InstancedBufferGeometry();
    Object.assign(geometry, {
      index: shape.index,
      attributes: shape.attributes,
      boundingSphere: new Sphere(),
    });
    this.mesh = new Mesh(geometry, material);
    this.mesh.frustumCulled = false;
    this.#attributes = attributes;
  }

  /** Gives the next attribute of the copy in hand. */
  push(x: number, y: number, z: number, w: number): void {
    if (this.#length === this.#values.length) {
      const grown = new Float32Array(this.#length * 2);
      grown.set(this.#values);
      this.#values = grown;
    }
    this.#values[this.#length++] = x;
    this.#values[this.#length++] = y;
    this.#values[this.#length++] = z;
    this.#values[this.#length++] = w;
  }

  /** Shows what has been pushed since the last commit, and gives how many copies that is. */
  commit(): number {
    const { geometry } = this.mesh;
    const stride = this.#attributes.length * 4;
    if (this.#buffer?.array !== this.#values) {
      geometry.dispose();
      const buffer = (this.#buffer = new InstancedInterleavedBuffer(this.#values, stride));
      this.#attributes.forEach((name, index) =>
        geometry.setAttribute(name, new InterleavedBufferAttribute(buffer, 4, index * 4)),
      );
    }
    this.#buffer.needsUpdate = true;
    geometry.instanceCount = this.#length / stride;
    this.mesh.visible = this.#length > 0;
    this.#length = 0;
    return geometry.instanceCount;
  }
}
