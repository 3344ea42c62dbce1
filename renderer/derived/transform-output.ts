import * as z from "zod";

import { movingBatch } from "../../engine/session/moving";
import { batchOf, type MessageBatch } from "../../engine/source/batch";

/** What untrusted code made of a batch: payloads end to end, and the input row that each is for. */
export interface TransformOutput {
  readonly rows: Uint32Array;
  readonly sizes: Uint32Array;
  readonly bytes: Uint8Array;
}

const outputSchema = z
  .object({
    rows: z.instanceof(Uint32Array),
    sizes: z.instanceof(Uint32Array),
    bytes: z.instanceof(Uint8Array),
  })
  .refine(({ rows, sizes }) => rows.length === sizes.length)
  .refine(({ rows }) => rows.every((row, at) => row >= (rows[at - 1] ?? 0)))
  .refine(({ sizes, bytes }) => sizes.reduce((sum, size) => sum + size, 0) === bytes.length);

/** Runs a transform and stamps its output here, so that it cannot choose its channel or times. */
export async function runStamped(
  input: MessageBatch,
  channelId: number,
  run: (input: MessageBatch) => Promise<unknown>,
): Promise<MessageBatch> {
  const logTimes = input.logTimes.slice();
  const publishTimes = input.publishTimes.slice();
  const { rows, sizes, bytes } = outputSchema.parse(await run(movingBatch(input)));
  let end = 0;
  const messages = Array.from(rows, (row, at) => {
    const logTime = logTimes[row];
    if (logTime === undefined) throw new Error("A transform answered a message that it never got");
    const data = bytes.subarray(end, (end += sizes[at]!));
    return { channelId, logTime, publishTime: publishTimes[row], data };
  });
  return movingBatch(batchOf(messages));
}
