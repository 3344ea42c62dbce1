import * as z from "zod";

import type { TransformHost } from "../../engine/derived/derivation";
import { movingBatch } from "../../engine/session/moving-batch";
import { allocateBatch, type MessageBatch } from "../../engine/source/batch";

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

/** A sandbox's transforms, before their output has been checked. */
export interface UntrustedTransforms extends Omit<TransformHost, "runTransform"> {
  runTransform(instance: number, batch: MessageBatch): Promise<unknown>;
}

export function stampingOutput(sandbox: UntrustedTransforms): TransformHost {
  const outputIds = new Map<number, number>();
  return {
    startTransform(instance, setup) {
      outputIds.set(instance, setup.outputId);
      sandbox.startTransform(instance, setup);
    },
    runTransform: (instance, batch) =>
      runStamped(batch, outputIds.get(instance)!, (input) => sandbox.runTransform(instance, input)),
    stopTransform(instance) {
      outputIds.delete(instance);
      sandbox.stopTransform(instance);
    },
  };
}

/** Runs a transform and stamps its output here, so that it cannot choose its channel or times. */
async function runStamped(
  input: MessageBatch,
  channelId: number,
  run: (input: MessageBatch) => Promise<unknown>,
): Promise<MessageBatch> {
  const logTimes = input.logTimes.slice();
  const publishTimes = input.publishTimes.slice();
  const { rows, sizes, bytes } = outputSchema.parse(await run(movingBatch(input)));
  if ((rows.at(-1) ?? -1) >= logTimes.length)
    throw new Error("A transform answered a message that it never got");
  const output = allocateBatch(rows.length, bytes.length);
  output.channelIds.fill(channelId);
  output.sizes.set(sizes);
  output.bytes.set(bytes);
  for (let at = 0, offset = 0; at < rows.length; offset += sizes[at++]!) {
    output.logTimes[at] = logTimes[rows[at]!]!;
    output.publishTimes[at] = publishTimes[rows[at]!]!;
    output.offsets[at] = offset;
  }
  return movingBatch(output);
}
