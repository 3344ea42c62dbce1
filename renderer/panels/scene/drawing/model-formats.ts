import { Group, LoadingManager, Mesh, MeshLambertMaterial, Texture, type Object3D } from "three";
import { ColladaLoader } from "three/addons/loaders/ColladaLoader.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { MTLLoader } from "three/addons/loaders/MTLLoader.js";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";
import { STLLoader } from "three/addons/loaders/STLLoader.js";

import { viewOf } from "../../../../engine/util/bytes";
import { materialsOf, meshesIn } from "./objects";

/** Loads a file that a model names, relative to the model. */
export type FetchSibling = (name: string) => Promise<Uint8Array<ArrayBuffer>>;
type Parse = (data: Uint8Array<ArrayBuffer>, sibling: FetchSibling) => Object3D | Promise<Object3D>;

const decoder = new TextDecoder();
const isGlb = (data: Uint8Array) => decoder.decode(data.subarray(0, 4)) === "glTF";
const captures = (source: string, pattern: RegExp) =>
  [...source.matchAll(pattern)].map((match) => match[1]!);

/** The model with z up. A mesh that brings no material of its own is marked `isBare`. */
export async function parseModel(
  data: Uint8Array<ArrayBuffer>,
  hint: string,
  sibling: FetchSibling,
): Promise<Object3D> {
  const parse = isGlb(data) ? parseGltf : FORMATS.find(([pattern]) => pattern.test(hint))?.[1];
  if (!parse) throw new Error("it is not a glTF, STL, DAE or OBJ model");
  return new Group().add(await parse(data, sibling));
}

function bare(root: Object3D): Object3D {
  for (const mesh of meshesIn(root)) mesh.userData.isBare = true;
  return root;
}

const parseStl: Parse = (data) => {
  const geometry = new STLLoader().parse(data.buffer);
  // Many exporters leave the normals zero.
  geometry.computeVertexNormals();
  return bare(new Mesh(geometry, new MeshLambertMaterial()));
};

const parseDae: Parse = (data, sibling) => {
  // ROS tools take a mesh's coordinates as they are, whichever axis it calls up.
  const xml = decoder.decode(data).replace(/<up_axis>.*?<\/up_axis>/s, "");
  const images = captures(xml, /<init_from>\s*(?:<ref>)?([^<]+\.\w+)\s*</g);
  return withFiles(images, sibling, (manager) => {
    const scene = new ColladaLoader(manager).parse(xml, "")?.scene;
    if (!scene) throw new Error("it is not valid COLLADA");
    return scene;
  });
};

const parseObj: Parse = async (data, sibling) => {
  const source = decoder.decode(data);
  const [name] = captures(source, /^mtllib\s+(.*\S)/gm);
  const library =
    name &&
    (await sibling(name).then(
      (bytes) => decoder.decode(bytes),
      () => "",
    ));
  if (!library) return bare(new OBJLoader().parse(source));
  const images = captures(
    library,
    /^\s*(?:map_\w+|bump|norm)\s+(?:-\w+(?:\s+[\d.-]+)+\s+)*(.*\S)/gim,
  );
  return await withFiles(images, sibling, (manager) =>
    new OBJLoader().setMaterials(new MTLLoader(manager).parse(library, "")).parse(source),
  );
};

const parseGltf: Parse = (data, sibling) => {
  const json = isGlb(data) ? data.subarray(20, 20 + viewOf(data).getUint32(12, true)) : data;
  const { buffers = [], images = [] } = JSON.parse(decoder.decode(json)) as Record<
    string,
    { uri?: string }[] | undefined
  >;
  const names = [...buffers, ...images].flatMap(({ uri }) => uri ?? []);
  return withFiles(names, sibling, async (manager) => {
    const { scene } = await new GLTFLoader(manager).parseAsync(data.buffer, "");
    // With nothing around to reflect, pure metal would be black.
    for (const material of meshesIn(scene).flatMap(materialsOf))
      Object.assign(material, { metalness: 0 });
    return scene.rotateX(Math.PI / 2);
  });
};

/** Runs a parser that gets further files by the asset route alone. Missing textures are left off. */
async function withFiles(
  names: readonly string[],
  sibling: FetchSibling,
  parse: (manager: LoadingManager) => Object3D | Promise<Object3D>,
): Promise<Object3D> {
  const addresses = new Map<string, string>();
  for (const name of new Set(names)) {
    const content = await sibling(name).catch(() => undefined);
    if (content) addresses.set(name, URL.createObjectURL(new Blob([content])));
  }
  try {
    const manager = new LoadingManager().setURLModifier(
      (url) => addresses.get(url.trim()) ?? (url.startsWith("blob:") ? url : "data:,"),
    );
    const loaded = new Promise<void>((resolve) => (manager.onLoad = resolve));
    manager.itemStart("model");
    const root = await parse(manager);
    manager.itemEnd("model");
    await loaded;
    for (const material of meshesIn(root).flatMap(materialsOf)) {
      for (const [slot, value] of Object.entries(material)) {
        if (value instanceof Texture && !value.image) Object.assign(material, { [slot]: null });
      }
    }
    return root;
  } finally {
    for (const address of addresses.values()) URL.revokeObjectURL(address);
  }
}

const FORMATS: [RegExp, Parse][] = [
  [/gltf|\.glb\b/i, parseGltf],
  [/[./-]stl\b/i, parseStl],
  [/collada|\.dae\b/i, parseDae],
  [/[./]obj\b/i, parseObj],
];
