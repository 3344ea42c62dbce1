import fc from "fast-check";
import { expect, test } from "vitest";

import { Ring } from "./ring";

test("gives back what it took, in order, and when empty takes anything under half its size", () => {
  const steps = fc.array(fc.option(fc.uint8Array({ maxLength: 96, size: "max" }), { freq: 2 }), {
    size: "large",
  });
  fc.assert(
    fc.property(steps, (list) => {
      const [ring, model] = [Ring.create(256), []];
      list.forEach((data, sequence) => {
        if (!data) {
          const entry = ring.peek();
          expect(entry).toEqual(model.shift());
          if (entry) ring.release(entry);
        } else if (ring.push(3, 9n, sequence, data))
          model.push({ channelId: 3, time: 9n, sequence, data });
        else expect(model).not.toEqual([]);
      });
    }),
  );
});
