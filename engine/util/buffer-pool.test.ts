import { expect, test } from "vitest";

import { own, pooledCopy, release, retain } from "./buffer-pool";

const filled = (value, size = 1 << 20) => new Uint8Array(size).fill(value);

test("bytes stay whole until their last user lets go, and are empty after that", () => {
  const bytes = pooledCopy(filled(1));
  own(bytes);
  retain(bytes);
  release(bytes);
  pooledCopy(filled(2));
  expect([bytes.length, bytes.at(-1)]).toEqual([1 << 20, 1]);
  release(bytes);
  expect(bytes.length).toBe(0);

  const next = pooledCopy(filled(3, 900_000));
  expect([next.length, next.at(-1), next.buffer.byteLength]).toEqual([900_000, 3, 1 << 20]);
});

test("bytes that nobody owns, such as a cache's, are never taken away", () => {
  for (const bytes of [pooledCopy(filled(1)), filled(1)]) {
    retain(bytes);
    release(bytes);
    release(bytes);
    expect(bytes.at(-1)).toBe(1);
  }
});
