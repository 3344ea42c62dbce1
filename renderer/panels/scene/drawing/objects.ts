import { Mesh, Texture, type Material, type Object3D } from "three";

import type { Pose } from "../../../../engine/transforms/pose";

export function place(object: Object3D, { position, orientation }: Pose): void {
  object.position.copy(position);
  object.quaternion.set(orientation.x, orientation.y, orientation.z, orientation.w);
}

export function meshesIn(root: Object3D): Mesh[] {
  const meshes: Mesh[] = [];
  root.traverse((object) => object instanceof Mesh && meshes.push(object as Mesh));
  return meshes;
}

export const materialsOf = (mesh: Mesh): Material[] => [mesh.material].flat();

/** Frees all that the meshes under `root` hold on the GPU. */
export function disposeMeshes(root: Object3D): void {
  for (const mesh of meshesIn(root)) {
    mesh.geometry.dispose();
    for (const material of materialsOf(mesh)) {
      for (const value of Object.values(material)) if (value instanceof Texture) value.dispose();
      material.dispose();
    }
  }
}

/** The drawing of one primitive that cannot be instanced. */
export interface Part {
  readonly object: Object3D;
  dispose(): void;
}
