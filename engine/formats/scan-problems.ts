// How every format tells of damage that it has worked around.

import { messageOf, type Problem } from "../problem";
import type { ByteSource } from "../source/byte-source";

export function scanStopped(file: ByteSource, offset: number, cause: unknown): Problem {
  return {
    severity: "warning",
    message: `${file.name}: the readable data ends at offset ${offset} of ${file.size}: ${messageOf(cause)}`,
    hint: "Everything before that is kept",
  };
}

export function partSkipped(
  file: ByteSource,
  part: string,
  offset: number,
  cause: unknown,
): Problem {
  return {
    severity: "error",
    message: `${file.name}: the ${part} at offset ${offset} was skipped: ${messageOf(cause)}`,
  };
}

export function indexRebuilt(file: ByteSource, reason: string): Problem {
  return {
    severity: "warning",
    message: `${file.name} had to be scanned: ${reason}`,
    hint: '"sightline convert" writes a copy that opens at once',
  };
}
