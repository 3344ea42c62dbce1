import type { BrowserWindow } from "electron";

import { messageOf } from "../engine/problem";
import { writeOutput, type Write } from "../local/output-file";
import type { MainApi } from "../preload/bridge";
import { askToSave } from "./file-dialogs";

interface Output {
  readonly write: Write;
  finish(keep: boolean): Promise<void>;
}

/** Files that the window writes piece by piece. The user names each; the window never does. */
export function outputApi(
  window: BrowserWindow,
  openedFiles: () => readonly string[],
  warn: (message: string) => void,
) {
  const outputs = new Map<string, Output & { isIrreplaceable: boolean }>();

  window.webContents.on("render-process-gone", () => {
    for (const [path, output] of outputs) {
      const fate = output.isIrreplaceable
        ? "was cut short, and keeps what had been written"
        : "was not saved";
      output.finish(output.isIrreplaceable).then(
        () => warn(`${path} ${fate}: the window crashed`),
        (error: unknown) => warn(messageOf(error)),
      );
    }
    outputs.clear();
  });

  function open(path: string, isIrreplaceable: boolean): Promise<Output> {
    return new Promise((opened, failed) => {
      const discarded = new Error("discarded");
      // The dialog has asked about replacing a file.
      const written: Promise<void> = writeOutput(
        path,
        { force: true, inputs: openedFiles(), isIrreplaceable },
        (write) =>
          new Promise<void>((resolve, reject) =>
            opened({
              write,
              async finish(keep) {
                if (keep) resolve();
                else reject(discarded);
                await written.catch((error: unknown) => {
                  if (error !== discarded) throw error;
                });
              },
            }),
          ),
      );
      written.catch(failed);
    });
  }

  function find(path: string): Output {
    const output = outputs.get(path);
    if (!output) throw new Error(`${path} is not being written`);
    return output;
  }

  return {
    async createOutput(suggestedName, isIrreplaceable) {
      const filePath = await askToSave(window, suggestedName);
      if (!filePath) return undefined;
      if (outputs.has(filePath)) throw new Error(`${filePath} is being written already`);
      outputs.set(filePath, { ...(await open(filePath, isIrreplaceable)), isIrreplaceable });
      return filePath;
    },
    writeOutput: (path, bytes) => find(path).write(bytes),
    async closeOutput(path, keep) {
      const output = find(path);
      outputs.delete(path);
      await output.finish(keep);
    },
  } satisfies Partial<MainApi>;
}
