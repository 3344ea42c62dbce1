// DataTamer's schemas show two details of the C++ library that built it. These are GCC's, on 64 bits.
import { encodeText } from "../../engine/util/bytes";

const SEED = 0xc70f6907n;
const MULTIPLIER = 0xc6a4a7935bd1e995n;
/** How many buckets an `unordered_map` has, as it grows by one entry at a time. */
const BUCKET_COUNTS = [13, 29, 59, 127, 257, 541, 1109, 2357, 5087];

const times = (value: bigint) => BigInt.asUintN(64, value * MULTIPLIER);
const stir = (value: bigint) => value ^ (value >> 47n);

/** `std::hash<std::string>`, which is MurmurHash64A. */
export function hashText(text: string): bigint {
  const bytes = encodeText(text);
  let hash = SEED ^ times(BigInt(bytes.length));
  for (let at = 0; at < bytes.length; at += 8) {
    const piece = bytes.subarray(at, at + 8);
    const word = piece.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    hash = times(hash ^ (piece.length === 8 ? times(stir(times(word))) : word));
  }
  return stir(times(stir(hash)));
}

/** The order in which an `unordered_map` lists keys that were put in in this order. */
export function unorderedMapOrder(keys: readonly string[]): string[] {
  let buckets = BUCKET_COUNTS[0]!;
  let list: { key: string; hash: bigint }[] = [];
  // An entry goes before the others of its bucket or, where it is the first, before all.
  const insert = (into: typeof list, entry: (typeof list)[number]) => {
    const bucketOf = ({ hash }: typeof entry) => hash % BigInt(buckets);
    const neighbour = into.findIndex((other) => bucketOf(other) === bucketOf(entry));
    into.splice(Math.max(0, neighbour), 0, entry);
    return into;
  };
  for (const key of keys) {
    if (list.length === buckets) {
      buckets = BUCKET_COUNTS.find((count) => count > buckets) ?? buckets;
      list = list.reduce(insert, []);
    }
    insert(list, { key, hash: hashText(key) });
  }
  return list.map(({ key }) => key);
}
