import { mkdirSync, openSync } from "node:fs";
import { resolve } from "node:path";

import { describeFileError, errorCode } from "../../local/file-errors";
import type { FileOptions } from "./protocol";

/** Throws, in plain words, where the folder is not there afterwards. */
export function makeFolder(directory: string): void {
  try {
    mkdirSync(directory, { recursive: true });
  } catch (cause) {
    const isBlocked = errorCode(cause) === "EEXIST" || errorCode(cause) === "ENOTDIR";
    const reason = isBlocked ? "a file is in the way" : describeFileError(cause);
    throw new Error(`Cannot make the folder ${directory}: ${reason}`, { cause });
  }
}

/** A name that is taken gets `_2`, `_3`…, unless it is the very name that the user asked for. */
export function createFile(directory: string, options: FileOptions, isFirst: boolean) {
  const { base, timestamp = true, force } = options;
  const stem = timestamp ? `${base}_${stampOf(new Date())}` : base;
  const isExact = isFirst && !timestamp;
  makeFolder(directory);
  for (let attempt = 1; ; attempt++) {
    const path = resolve(directory, `${stem}${attempt > 1 ? `_${attempt}` : ""}.mcap`);
    try {
      return { path, descriptor: openSync(path, isExact && force ? "w" : "wx") };
    } catch (cause) {
      const exists = errorCode(cause) === "EEXIST";
      if (exists && !isExact) continue;
      const reason = exists
        ? "it exists already, and only force replaces it"
        : describeFileError(cause);
      throw new Error(`Cannot write ${path}: ${reason}`, { cause });
    }
  }
}

function stampOf(date: Date): string {
  const join = (...parts: number[]) => parts.map((part) => String(part).padStart(2, "0")).join("");
  const day = join(date.getFullYear(), date.getMonth() + 1, date.getDate());
  return `${day}_${join(date.getHours(), date.getMinutes(), date.getSeconds())}`;
}
