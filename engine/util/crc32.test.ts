import { crc32 as zlibCrc32 } from "node:zlib";

import fc from "fast-check";
import { expect, test } from "vitest";

import { crc32 } from "./crc32";

const BYTES = Uint8Array.from({ length: 70_000 }, (_, at) => Math.imul(at, at * 2654435761) >>> 9);

test("equals zlib's, at any length, alignment and CRC so far", () => {
  const nearWindow = fc.integer({ min: -8, max: 8 }).map((by) => (4096 + 300) * 4 + by);
  const length = fc.oneof(fc.nat(60_000), fc.integer({ min: 8000, max: 60_000 }), nearWindow);
  fc.assert(
    fc.property(fc.nat(7), length, fc.nat(2 ** 32 - 1), (from, size, soFar) => {
      const bytes = BYTES.subarray(from, from + size);
      expect(crc32(bytes, soFar)).toBe(zlibCrc32(bytes, soFar));
    }),
    { numRuns: 500 },
  );
});
