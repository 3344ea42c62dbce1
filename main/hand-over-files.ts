import type { WebContents } from "electron";

import { FILE_INPUT_ID } from "../preload/bridge";

/** A frame that an extension nests in its own can still cut the debugger off. */
const ATTEMPTS = 5;

/**
 * Puts files in the page's hidden input, as if the user had picked them. A worker reads a `File`
 * ten times as fast as main can serve it, and the parsers stay inside the renderer's sandbox.
 */
export async function handOverFiles(
  contents: WebContents,
  paths: readonly string[],
): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await setInputFiles(contents, paths);
      return;
    } catch (error) {
      if (attempt === ATTEMPTS) throw error;
    }
  }
}

async function setInputFiles(contents: WebContents, paths: readonly string[]): Promise<void> {
  const devTools = contents.debugger;
  devTools.attach();
  try {
    const { result } = (await devTools.sendCommand("Runtime.evaluate", {
      expression: `document.getElementById("${FILE_INPUT_ID}")`,
    })) as { result: { objectId: string } };
    await devTools.sendCommand("DOM.setFileInputFiles", {
      objectId: result.objectId,
      files: paths,
    });
  } finally {
    devTools.detach();
  }
}
