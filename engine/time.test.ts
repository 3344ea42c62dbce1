import fc from "fast-check";
import { expect, test } from "vitest";

import { timesOf, toTime } from "./time";

test("a column's times equal those worked out with bigints", () => {
  const any = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
  const nearSecond = fc
    .tuple(fc.bigInt({ min: 0n, max: 5_000_000_000n }), fc.bigInt({ min: -2n, max: 2n }))
    .map(([sec, nsec]) => sec * 1_000_000_000n + nsec);
  fc.assert(
    fc.property(fc.array(fc.oneof(any, nearSecond)), (nanos) => {
      const timeAt = timesOf(BigInt64Array.of(0n, ...nanos).subarray(1));
      expect(nanos.map((_, row) => timeAt(row))).toEqual(nanos.map(toTime));
    }),
    { numRuns: 1000 },
  );
});
