import { randomUUID } from "node:crypto";
import { renameSync, rmSync } from "node:fs";
import { link, lstat, open, rename, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

import { describeFileError, errorCode } from "./file-errors";

export interface OutputOptions {
  /** Allows replacing a file. */
  readonly force?: boolean;
  /** Files that must not be replaced, even by force. */
  readonly inputs?: readonly string[];
  /** For what cannot be made again: a signal leaves what has been written, under the final name. */
  readonly isIrreplaceable?: boolean;
}

export type Write = (data: Uint8Array | string) => Promise<void>;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes under a temporary name, so that `path` only ever names a whole file. */
export async function writeOutput<Result>(
  path: string,
  options: OutputOptions,
  produce: (write: Write) => Promise<Result>,
): Promise<Result> {
  const fail = (cause: unknown): never => {
    const reason =
      errorCode(cause) === "ENOENT" ? "its folder does not exist" : describeFileError(cause);
    throw new Error(`Cannot write ${path}: ${reason}`, { cause });
  };
  await checkTarget(path, options).catch(fail);
  const temporary = join(dirname(path), `.${basename(path).slice(0, 50)}.${randomUUID()}.part`);
  const remove = () => rmSync(temporary, { force: true });
  const onSignal = (signal: NodeJS.Signals) => {
    if (options.isIrreplaceable) renameSync(temporary, path);
    else remove();
    process.kill(process.pid, signal);
  };
  const handle = await open(temporary, "wx").catch(fail);
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    const result = await produce((data) => handle.writeFile(data).catch(fail));
    await handle.sync().catch(fail);
    await handle.close();
    await (options.force ? rename(temporary, path) : renameIfFree(temporary, path)).catch(fail);
    return result;
  } finally {
    await handle.close();
    remove();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

async function checkTarget(path: string, { force, inputs = [] }: OutputOptions): Promise<void> {
  if (!(await lstat(path).catch(() => undefined))) return;
  const target = await stat(path).catch(() => undefined);
  for (const input of inputs) {
    const stats = await stat(input).catch(() => undefined);
    if (stats && stats.dev === target?.dev && stats.ino === target.ino) {
      throw new Error("it is one of the inputs, and a recording is never written to");
    }
  }
  if (target && !target.isFile()) throw new Error("it is a folder or a device");
  if (!force) throw new Error("it exists already. Add --force to replace it");
}

/** A link fails where the name has been taken meanwhile. Not every file system has links. */
async function renameIfFree(from: string, to: string): Promise<void> {
  await link(from, to).catch(async () => {
    await checkTarget(to, {});
    await rename(from, to);
  });
}
