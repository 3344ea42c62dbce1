import { existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

import { parseManifest, type Manifest } from "./manifest";

const VIEWERS = { Foxglove: ".foxglove-studio", Lichtblick: ".lichtblick-suite" };

export interface ForeignExtension extends Manifest {
  readonly viewer: string;
  readonly folder: string;
}

/** The extensions that other viewers have installed for this user: the newest of each id. */
export function findForeignExtensions(): ForeignExtension[] {
  const found = Object.entries(VIEWERS).flatMap(([viewer, home]) => {
    const parent = join(homedir(), home, "extensions");
    return (existsSync(parent) ? readdirSync(parent) : []).flatMap((name) => {
      const folder = join(parent, name);
      try {
        const manifest = parseManifest(readFileSync(join(folder, "package.json"), "utf8"));
        return { ...manifest, viewer, folder };
      } catch {
        return [];
      }
    });
  });
  found.sort((a, b) => a.version.localeCompare(b.version, "en", { numeric: true }));
  return [...new Map(found.map((extension) => [extension.id, extension])).values()];
}
