import { messageOf } from "../../engine/problem";
import { main } from "../main-process";

/** Each write must wait for the one before. */
export type WriteBytes = (bytes: Uint8Array) => Promise<void>;

/**
 * Asks the user where to save, and lets `produce` write there. Gives the path, or `undefined`
 * where the user has cancelled. If `produce` throws, no file is left, unless it is irreplaceable.
 */
export async function saveFile(
  suggestedName: string,
  produce: (write: WriteBytes) => Promise<unknown>,
  { isIrreplaceable = false } = {},
): Promise<string | undefined> {
  // A name can come from a recording, and must not choose the folder.
  const path = await main.createOutput(
    suggestedName.replace(/^.*[/\\]/, "") || "file",
    isIrreplaceable,
  );
  if (path === undefined) return undefined;
  try {
    await produce((bytes) => main.writeOutput(path, bytes));
  } catch (error) {
    await main.closeOutput(path, isIrreplaceable);
    if (!isIrreplaceable) throw error;
    throw new Error(`${path} was cut short, and keeps what had been written: ${messageOf(error)}`, {
      cause: error,
    });
  }
  await main.closeOutput(path, true);
  return path;
}
