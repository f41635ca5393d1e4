// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers.

/** Spreads a number over 64 bits, as SplitMix64 does. */
export function hashOf(value: u64): u64 {
  let hash = (value + 1) * 0x9e3779b97f4a7c15;
  hash = (hash ^ (hash >> 30)) * 0xbf58476d1ce4e5b9;
  hash = (hash ^ (hash >> 27)) * 0x94d049bb133111eb;
  return hash ^ (hash >> 31);
}
