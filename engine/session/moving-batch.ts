import { moving } from "../rpc/rpc";
import type { MessageBatch } from "../source/batch";

/** Marks a packed batch, or a value that holds one, to be posted without a copy. */
export function movingBatch<Value extends MessageBatch | { readonly batch: MessageBatch }>(
  value: Value,
): Value {
  const { bytes } = "batch" in value ? value.batch : value;
  return moving(value, bytes.buffer as ArrayBuffer);
}
