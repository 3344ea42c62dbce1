/** Gives bell-shaped noise with the given standard deviation. */
export type Noise = (deviation: number) => number;

/** The same seed, which must not be 0, gives the same noise everywhere. */
export function seededNoise(seed: number): Noise {
  let state = Math.imul(seed, 0x9e3779b1);
  function xorshift(): number {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  }
  // Three values that are uniform over -1..1 sum to a variance of 1.
  return (deviation) => deviation * (xorshift() + xorshift() + xorshift());
}
