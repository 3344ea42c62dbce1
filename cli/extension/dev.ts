import type { BuildResult } from "esbuild";

import { messageOf } from "../../engine/problem";
import { describeFailure } from "../../extensions-sdk/tools/bundle";
import { readFolder } from "../../local/extensions/contents";
import type { ExtensionStore } from "../../local/extensions/store";
import { builtContents, projectOptions } from "./project";

/** Installs the project after every build, until it is stopped. A running app reloads it by itself. */
export async function developExtension(project: string, store: ExtensionStore): Promise<void> {
  async function install(build: BuildResult): Promise<void> {
    try {
      if (build.errors.length > 0) throw new Error(describeFailure(build));
      const { id, version } = await store.installContents(await builtContents(project, build));
      console.log(`Installed ${id} ${version}; watching for changes`);
    } catch (error) {
      console.error(`${messageOf(error)}; the last good build stays installed`);
    }
  }

  const { context } = await import("esbuild");
  try {
    await readFolder(project);
    const builder = await context({
      ...projectOptions(project, true),
      plugins: [{ name: "install", setup: (build) => build.onEnd(install) }],
    });
    await builder.watch();
  } catch (error) {
    throw new Error(`Cannot build ${project}: ${messageOf(error)}`, { cause: error });
  }
}
