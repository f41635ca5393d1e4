/**
 * Seeded random numbers: xoshiro128** (Blackman and Vigna).
 * A seed must give the same draws in every release, so the generator is fixed here.
 */
export class Random {
  private readonly state = new Int32Array(4);

  /** Each `stream` of a seed is a sequence of its own. Both are whole numbers below 2³². */
  constructor(seed: number, stream = 0) {
    for (let i = 0; i < 4; i++) {
      const offset = Math.imul(i + 1, 0x9e3779b9);
      this.state[i] = scramble(scramble(seed + offset) + Math.imul(scramble(stream ^ offset), 0x2545f491));
    }
  }

  /** A whole number from 0 to 2³² − 1. */
  uint32(): number {
    const state = this.state;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result >>> 0;
  }

  /** A number in [0, 1), with 53 random bits. */
  uniform(): number {
    return this.uint53() / 2 ** 53;
  }

  /** A whole number from 0 to bound − 1, each exactly as likely. The bound may be up to 2⁵³. */
  below(bound: number): number {
    if (bound <= 2 ** 21) {
      // Lemire's multiply and reject; the product is exact in a double.
      for (;;) {
        const bits = this.uint32();
        const low = Math.imul(bits, bound) >>> 0;
        if (low >= bound || low >= 2 ** 32 % bound) return Math.floor(bits * bound * 2 ** -32);
      }
    }
    const usable = 2 ** 53 - (2 ** 53 % bound);
    for (;;) {
      const bits = this.uint53();
      if (bits < usable) return bits % bound;
    }
  }

  /** A standard normal number, by Box and Muller's method. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Moves a simple random sample of `count` items to the front of `items`. */
  shuffleFront(items: Int32Array, count: number): void {
    for (let i = 0; i < count; i++) {
      const j = i + this.below(items.length - i);
      const item = items[j];
      items[j] = items[i];
      items[i] = item;
    }
  }

  /** A simple random sample of `count` of the numbers 0 to size − 1, ascending (Floyd's method). */
  sample(size: number, count: number): number[] {
    const chosen = new Set<number>();
    for (let last = size - count; last < size; last++) {
      const candidate = this.below(last + 1);
      chosen.add(chosen.has(candidate) ? last : candidate);
    }
    return [...chosen].sort((a, b) => a - b);
  }

  /** A systematic sample of exactly `count` of 0 to size − 1, each with probability count / size. */
  systematic(size: number, count: number): number[] {
    const start = this.below(size);
    return Array.from({ length: count }, (_, i) => Math.floor((start + i * size) / count));
  }

  private uint53(): number {
    return (this.uint32() >>> 11) * 2 ** 32 + this.uint32();
  }
}

function rotate(bits: number, by: number): number {
  return (bits << by) | (bits >>> (32 - by));
}

/** MurmurHash3's finalizer: each bit of the input moves about half the bits of the output. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
