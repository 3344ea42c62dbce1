import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";

const CHECKED_FILE = /\.(mcap|bag|db3|ulg|log|txt|INFO|WARNING|ERROR|FATAL)(\.[\d.-]+|\.zstd)?$/i;
const BAG_FILE = /\.(mcap|db3)(\.zstd)?$/;

/**
 * Replaces each folder with the recordings and logs under it; a ROS 2 bag's folder stays one input.
 * What cannot be read, or holds nothing, stays too, to be reported in its turn.
 */
export async function findInputs(names: readonly string[], clipFolder?: string): Promise<string[]> {
  const real = (path: string) => realpath(path).catch(() => path);
  const skipped = clipFolder && (await real(clipFolder));

  async function search(path: string, ancestors: readonly string[]): Promise<string[]> {
    const stats = await stat(path).catch(() => undefined);
    if (!stats?.isDirectory()) return CHECKED_FILE.test(path) ? [path] : [];
    const folder = await real(path);
    // A link can lead back up, and the clips of an earlier run are not recordings to check.
    if (ancestors.includes(folder) || (ancestors.length > 0 && folder === skipped)) return [];
    const entries = await readdir(path).catch(() => undefined);
    if (!entries) return [path];
    const visible = entries.filter((name) => !name.startsWith(".")).sort();
    if (visible.includes("metadata.yaml") && visible.some((name) => BAG_FILE.test(name))) {
      return [path];
    }
    const found: string[][] = [];
    for (const name of visible) found.push(await search(join(path, name), [...ancestors, folder]));
    return found.flat();
  }

  const found = await Promise.all(names.map((name) => search(name, [])));
  return [...new Set(found.flatMap((inputs, at) => (inputs.length > 0 ? inputs : [names[at]!])))];
}
