import { lstatSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

/** Anything younger may belong to another process, on another machine even, that is still at it. */
const ABANDONED_AFTER_MS = 60 * 60_000;

/** Removes the scratch files and folders that a killed process has left in `folder`. */
export function removeLeftovers(folder: string, scratchName: RegExp): void {
  try {
    for (const name of readdirSync(folder).filter((each) => scratchName.test(each))) {
      const path = join(folder, name);
      if (Date.now() - lstatSync(path).mtimeMs > ABANDONED_AFTER_MS) {
        rmSync(path, { recursive: true, force: true });
      }
    }
  } catch {
    // They cost only space, so the work at hand goes on.
  }
}
