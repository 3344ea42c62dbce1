import { mergeBatches, rowsThrough, sliceBatch, type MessageBatch } from "./batch";

type Batches = AsyncGenerator<MessageBatch, void>;

/** In time order; on a tie, `first` goes first. */
export async function* interleave(first: Batches, second: Batches): Batches {
  const next = async (batches: Batches) => (await batches.next()).value ?? undefined;
  try {
    let [a, b] = [await next(first), await next(second)];
    while (a && b) {
      const [endA, endB] = [a.logTimes.at(-1)!, b.logTimes.at(-1)!];
      // The next batch of `first` may begin at the very time at which this one ends.
      const [rowsA, rowsB] =
        endA <= endB ? [a.count, rowsThrough(b, endA - 1n)] : [rowsThrough(a, endB), b.count];
      yield mergeBatches([sliceBatch(a, 0, rowsA), sliceBatch(b, 0, rowsB)]);
      a = rowsA < a.count ? sliceBatch(a, rowsA) : await next(first);
      b = rowsB < b.count ? sliceBatch(b, rowsB) : await next(second);
    }
    const rest = a ?? b;
    if (!rest) return;
    yield rest;
    yield* a ? first : second;
  } finally {
    await first.return();
    await second.return();
  }
}
