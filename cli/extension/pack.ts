import { join } from "node:path";

import type { BuildFailure } from "esbuild";
import { zipSync } from "fflate";

import { describeFailure } from "../../extensions-sdk/tools/bundle";
import { manifestOf, readFolder } from "../../local/extensions/contents";
import { describeFileError } from "../../local/file-errors";
import { writeOutput } from "../../local/output-file";
import { builtContents, projectOptions } from "./project";

/** Builds a project into `<id>-<version>.foxe` beside its sources. Gives that path. */
export async function packExtension(project: string, force: boolean): Promise<string> {
  const { build } = await import("esbuild");
  let contents;
  try {
    // A folder that is no extension should say so before anything is built.
    await readFolder(project);
    contents = await builtContents(project, await build(projectOptions(project, false)));
  } catch (error) {
    const cause =
      "errors" in (error as object)
        ? describeFailure(error as BuildFailure)
        : describeFileError(error);
    throw new Error(`Cannot pack ${project}: ${cause}`, { cause: error });
  }
  const { id, version } = manifestOf(contents);
  const path = join(project, `${id}-${version.replace(/[^\w.+-]/g, "_")}.foxe`);
  const archive = zipSync(Object.fromEntries(contents));
  await writeOutput(path, { force }, (write) => write(archive));
  return path;
}
