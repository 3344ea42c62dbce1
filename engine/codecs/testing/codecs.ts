import { expect } from "vitest";

import { evaluatePath } from "../../paths/evaluate";
import { viewOf } from "../../util/bytes";
import { decodeBytes, extractorFor } from "../codec";

export const utf8 = (text) => new TextEncoder().encode(text);

export const schemaOf = (name, encoding, data) => ({
  name,
  encoding,
  data: typeof data === "string" ? utf8(data) : data,
});

/** Extracts from the middle of a larger buffer, as from a chunk. */
export function extract(codec, steps, bytes, lead = 3) {
  const chunk = new Uint8Array(lead + bytes.length + 9).fill(0xee);
  chunk.set(bytes, lead);
  const values = [];
  extractorFor(codec, steps, (each) => values.push(each))(viewOf(chunk), lead, lead + bytes.length);
  return values;
}

export function expectExtractorToAgree(codec, steps, bytes, lead) {
  expect(extract(codec, steps, bytes, lead)).toEqual(
    evaluatePath(steps, decodeBytes(codec, bytes)),
  );
}
