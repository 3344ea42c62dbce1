import type { WebContents } from "electron";

import { FILE_INPUT_ID } from "../preload/bridge";

/**
 * Puts files in the page's hidden input, as if the user had picked them. A worker reads a `File`
 * ten times as fast as main can serve it, and the parsers stay inside the renderer's sandbox.
 */
export async function handOverFiles(
  contents: WebContents,
  paths: readonly string[],
): Promise<void> {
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
