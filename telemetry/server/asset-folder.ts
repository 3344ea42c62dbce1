import { readFile, realpath, stat } from "node:fs/promises";
import { basename, isAbsolute, join, relative, resolve, sep } from "node:path";

const LARGEST_ASSET_BYTES = 256 << 20;

/**
 * An asset handler for the files in one folder, which no `..` or link leads out of.
 * `package://name/path` is `name/path` there, or `path` where the folder is that package.
 */
export async function assetFolder(folder: string): Promise<(uri: string) => Promise<Uint8Array>> {
  const root = await realpath(folder);
  if (!(await stat(root)).isDirectory()) throw new Error("it is not a folder");

  return async (uri) => {
    const path = decodeURIComponent(uri.replace(/^(?:package|file):\/\//i, ""));
    const [name, ...inPackage] = path.split("/");
    const candidates = [resolve(root, path)];
    if (name === basename(root)) candidates.push(join(root, ...inPackage));
    for (const candidate of candidates) {
      const file = await realpath(candidate).catch(() => root);
      const inner = relative(root, file);
      if (isAbsolute(inner) || inner.split(sep)[0] === "..") continue;
      const stats = await stat(file);
      if (!stats.isFile()) continue;
      if (stats.size > LARGEST_ASSET_BYTES)
        throw new Error(`${uri} is larger than ${LARGEST_ASSET_BYTES >> 20} MiB`);
      return await readFile(file);
    }
    // The same words whether or not it exists outside.
    throw new Error(`${uri} is not in the server's asset folder`);
  };
}
