import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { basename, delimiter, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

import * as z from "zod";

import { SavedFile } from "./saved-file";

const LARGEST_ASSET = 256 << 20;
/** Deep enough for `workspace/src/repository/group/package`. */
const DEEPEST_PACKAGE = 4;

/** Models and textures on this machine, from nowhere but the places that the user has named. */
export class LocalAssets {
  readonly #file: SavedFile<{ places: string[] }>;
  readonly #environment: NodeJS.ProcessEnv;

  constructor(home: string, environment = process.env) {
    const schema = z.object({ places: z.array(z.string()) });
    this.#file = new SavedFile(join(home, "assets.json"), schema);
    this.#environment = environment;
  }

  allow(path: string): void {
    this.#file.write({ places: [...new Set([path, ...this.#chosen()])] });
  }

  forget(): void {
    this.#file.write({ places: [] });
  }

  async read(uri: string): Promise<Uint8Array> {
    const places = this.#places();
    const [, name, rest = ""] = /^package:\/\/([^/]+)\/(.*)$/i.exec(uri) ?? [];
    const folder = name && (await findPackage(places, name));
    if (name && !folder) throw new Error(`no package folder holds "${name}"`);
    const path = folder ? join(folder, decodeURIComponent(rest)) : fileURLToPath(uri);
    // Checked before the disk is touched, so that the answer does not tell which files exist.
    const refusal = new Error("it is outside the chosen files and package folders");
    const roots = await Promise.all(places.map((place) => realpath(place).catch(() => place)));
    if (!isWithin(path, [...places, ...roots])) throw refusal;
    const file = await realpath(path).catch(() => {
      throw new Error("there is no such file");
    });
    if (!isWithin(file, roots)) throw refusal;
    const facts = await stat(file);
    if (!facts.isFile()) throw new Error("it is not a file");
    if (facts.size > LARGEST_ASSET) throw new Error(`it is over ${LARGEST_ASSET >> 20} MiB`);
    return new Uint8Array(await readFile(file));
  }

  #chosen(): string[] {
    return this.#file.readOr({ places: [] }).places;
  }

  #places(): string[] {
    const listed = (name: string) =>
      (this.#environment[name] ?? "").split(delimiter).filter(Boolean);
    const installed = listed("AMENT_PREFIX_PATH").map((prefix) => join(prefix, "share"));
    return [...this.#chosen(), ...listed("ROS_PACKAGE_PATH"), ...installed];
  }
}

function isWithin(path: string, places: readonly string[]): boolean {
  return places.some((place) => path === place || path.startsWith(join(place, sep)));
}

/** A package goes by the name in its manifest, or else by its folder's. The shallowest wins. */
async function findPackage(places: readonly string[], name: string): Promise<string | undefined> {
  let level = places;
  for (let depth = 0; depth <= DEEPEST_PACKAGE; depth++) {
    const below: string[] = [];
    for (const folder of level) {
      const manifest = await readFile(join(folder, "package.xml"), "utf8").catch(() => "");
      const declared = /<name>\s*(.*?)\s*<\/name>/.exec(manifest)?.[1];
      if (declared === name) return folder;
      if (declared) continue;
      const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
      const inner = entries
        .filter((entry) => entry.isDirectory() && !entry.name.startsWith("."))
        .map((entry) => join(folder, entry.name));
      // A repository often bears the name of the package inside it.
      const holdsNamesake = inner.some((each) => basename(each) === name);
      if (basename(folder) === name && !holdsNamesake) return folder;
      below.push(...inner);
    }
    level = below;
  }
  return undefined;
}
