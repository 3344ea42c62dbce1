import { homedir } from "node:os";
import { join } from "node:path";

/**
 * A folder outside the checkout for large things that can be made again.
 * @param {string} name
 */
export function cacheFolder(name) {
  const base = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  return join(base, "sightline", name);
}
