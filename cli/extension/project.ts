import { dirname, resolve } from "node:path";

import type { BuildResult } from "esbuild";

import { bundleOptions, joinOutputs } from "../../extensions-sdk/tools/bundle";
import { manifestOf, readFolder, type Contents } from "../../local/extensions/contents";

export function projectOptions(project: string, isDevelopment: boolean) {
  const fallbackPackages = dirname(dirname(require.resolve("react/package.json")));
  return bundleOptions({ project: resolve(project), fallbackPackages, isDevelopment });
}

/** The project's files, with the bundle that has just been built. */
export async function builtContents(project: string, build: BuildResult): Promise<Contents> {
  const contents = await readFolder(project);
  return contents.set(manifestOf(contents).main, joinOutputs(build));
}
