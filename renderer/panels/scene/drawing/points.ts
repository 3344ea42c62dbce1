// A cloud goes to the GPU as the bytes it came in. Each field is an attribute of bytes, which needs
// no alignment, and the shader makes a number of them.
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  Group,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBuffer,
  InterleavedBufferAttribute,
  LineSegments,
  Points,
  ShaderMaterial,
  Sphere,
  Vector2,
  Vector4,
} from "three";

import { vector, ZERO, type Vector } from "../../../../engine/transforms/pose";
import { rangeOf, type ValueRange } from "../colors";
import { isSoftwareGl } from "../gl";
import { fullScale, type Coloring } from "./coloring";
import {
  fieldNamed,
  packFloats,
  readerOf,
  TYPE_SIZES,
  type Field,
  type NumberType,
  type Packed,
} from "../messages/packed";
import type { Part } from "./objects";
import { skipCoveredPoints } from "./occlusion";

const LARGEST_STRIDE = 255;
const FEWEST_TO_THIN = 20_000;
const ATTRIBUTES = ["fieldX", "fieldY", "fieldZ", "field0", "field1", "field2", "field3"];

const WORD = "(uint(b.x) | uint(b.y) << 8 | uint(b.z) << 16 | uint(b.w) << 24)";
const DECODERS: Record<Exclude<NumberType, "Float64">, string> = {
  Uint8: "b.x",
  Int8: "b.x - step(128.0, b.x) * 256.0",
  Uint16: "b.x + b.y * 256.0",
  Int16: "b.x + b.y * 256.0 - step(128.0, b.y) * 65536.0",
  Uint32: `float${WORD}`,
  Int32: `float(int${WORD})`,
  Float32: `uintBitsToFloat${WORD}`,
};

export interface PointStyle {
  readonly pointSize: number;
  readonly pointShape: "circle" | "square";
  readonly stixelsEnabled: boolean;
}

/** A cloud in a form that WebGL can read. `fields` line up with `ATTRIBUTES`. */
interface Upload {
  readonly packed: Packed;
  readonly fields: readonly (Field | undefined)[];
  readonly origin: Vector;
}

function uploadOf(packed: Packed, { fields: colors }: Coloring): Upload {
  const fields = [...["x", "y", "z"].map((name) => fieldNamed(packed, name)), ...colors];
  const isReadable =
    packed.stride <= LARGEST_STRIDE &&
    !packed.isBigEndian &&
    !fields.some((field) => field?.type === "Float64");
  if (isReadable) return { packed, fields, origin: ZERO };

  const values = new Float32Array(packed.count * fields.length);
  const origin = fields.map((field, column) => {
    const read = readerOf(packed, field);
    // Coordinates count from the cloud's corner, so that large ones keep their precision.
    const base = column < 3 ? rangeOf(packed.count, read).low : 0;
    for (let index = 0; index < packed.count; index++)
      values[index * fields.length + column] = read(index) - base;
    return base;
  });
  const floats = packFloats(["x", "y", "z", ...ATTRIBUTES.slice(3, fields.length)], values);
  return {
    packed: floats,
    fields: fields.map((field, at) => field && floats.fields[at]),
    origin: vector(origin[0]!, origin[1]!, origin[2]!),
  };
}

function vertexShader({ fields }: Upload, hasRamp: boolean, isStixel: boolean): string {
  const readers = ATTRIBUTES.map((name, at) => {
    const type = fields[at]?.type as keyof typeof DECODERS | undefined;
    return type
      ? `attribute vec4 ${name}; float read_${name}() { vec4 b = ${name}; return ${DECODERS[type]}; }`
      : `float read_${name}() { return ${at < 3 ? "0.0" : "1.0"}; }`;
  });
  const color = hasRamp
    ? "texelFetch(ramp, ivec2(clamp((read_field0() - range.x) / range.y, 0.0, 1.0) * 255.0 + 0.5, 0), 0)"
    : "vec4(read_field0(), read_field1(), read_field2(), read_field3()) * gain";
  return `${readers.join("\n")}
    uniform sampler2D ramp;
    uniform vec2 range;
    uniform vec4 gain;
    uniform float size, ground;
    flat varying vec4 tint;
    void main() {
      vec3 point = vec3(read_fieldX(), read_fieldY(), read_fieldZ());
      bool isFinite = all(lessThan(abs(point), vec3(1e30)));
      ${isStixel ? "point.z = mix(point.z, ground, position.x);" : ""}
      tint = ${color};
      gl_PointSize = size;
      gl_Position = isFinite ? projectionMatrix * modelViewMatrix * vec4(point, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
    }`;
}

/** Draws the clouds of one topic, with materials that they share. */
export class PointPainter {
  readonly #ramp = new DataTexture(new Uint8Array(256 * 4), 256, 1);
  readonly #materials = new Map<string, ShaderMaterial>();
  readonly #uniforms = {
    ramp: { value: this.#ramp },
    range: { value: new Vector2() },
    gain: { value: new Vector4() },
    size: { value: 1 },
    ground: { value: 0 },
  };

  /** For all clouds, so that one colour means one value. */
  setRange({ low, high }: ValueRange): void {
    this.#uniforms.range.value.set(low, high - low || 1);
  }

  part(packed: Packed, coloring: Coloring, style: PointStyle): Part {
    const upload = uploadOf(packed, coloring);
    const { data, stride, count } = upload.packed;
    const gains = [0, 1, 2, 3].map((at) =>
      coloring.fields[at] ? 1 / fullScale(coloring.fields[at]) : 1,
    );
    this.#uniforms.gain.value.fromArray(gains).w *= coloring.opacity;
    this.#uniforms.size.value = style.pointSize * devicePixelRatio;
    this.#uniforms.ground.value = -upload.origin.z;
    if (coloring.ramp) {
      this.#ramp.image.data!.set(coloring.ramp);
      this.#ramp.needsUpdate = true;
    }

    const fill = (geometry: BufferGeometry, buffer: InterleavedBuffer) => {
      upload.fields.forEach(
        (field, at) =>
          field &&
          geometry.setAttribute(
            ATTRIBUTES[at]!,
            new InterleavedBufferAttribute(buffer, TYPE_SIZES[field.type], field.offset),
          ),
      );
      geometry.boundingSphere = new Sphere();
      return geometry;
    };
    const geometry = fill(new BufferGeometry(), new InterleavedBuffer(data, stride));
    geometry.setDrawRange(0, count);
    // Too small a point has no corners to cut, and cutting is slow.
    const isRound = style.pointShape === "circle" && style.pointSize * devicePixelRatio > 3;
    const points = new Points(
      geometry,
      this.#material(upload, coloring, isRound ? "round" : "square"),
    );
    if (count >= FEWEST_TO_THIN && !coloring.isClear && isSoftwareGl()) {
      skipCoveredPoints(points, upload.packed, this.#uniforms.size.value);
    }
    const drawn: (Points | LineSegments)[] = [points];
    if (style.stixelsEnabled) {
      const stixels = Object.assign(new InstancedBufferGeometry(), { instanceCount: count });
      stixels.setAttribute("position", new BufferAttribute(Float32Array.of(0, 0, 0, 1, 0, 0), 3));
      drawn.push(
        new LineSegments(
          fill(stixels, new InstancedInterleavedBuffer(data, stride)),
          this.#material(upload, coloring, "stixel"),
        ),
      );
    }
    for (const each of drawn) {
      each.frustumCulled = false;
      each.position.copy(upload.origin);
    }
    return {
      object: new Group().add(...drawn),
      dispose: () => drawn.forEach((each) => each.geometry.dispose()),
    };
  }

  dispose(): void {
    this.#ramp.dispose();
    for (const material of this.#materials.values()) material.dispose();
  }

  #material(
    upload: Upload,
    { ramp, isClear }: Coloring,
    shape: "round" | "square" | "stixel",
  ): ShaderMaterial {
    const key = [shape, !ramp, isClear, ...upload.fields.map((field) => field?.type)].join();
    const material =
      this.#materials.get(key) ??
      new ShaderMaterial({
        vertexShader: vertexShader(upload, ramp !== undefined, shape === "stixel"),
        fragmentShader: `flat varying vec4 tint;
          void main() {
            ${shape === "round" ? "if (length(gl_PointCoord - 0.5) > 0.5) discard;" : ""}
            gl_FragColor = tint;
          }`,
        uniforms: this.#uniforms,
        transparent: isClear,
        depthWrite: !isClear,
      });
    this.#materials.set(key, material);
    return material;
  }
}
