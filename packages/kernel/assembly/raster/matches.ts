/** For each distance d below 16, the shuffle that repeats d bytes, and how many of its 16 are whole repeats. */
const repeats = memory.data(256, 16);
const wholeRepeats = memory.data(16);
for (let i = 16; i < 256; i++) store<u8>(repeats + i, (i & 15) % (i >> 4));
for (let distance = 1; distance < 16; distance++) store<u8>(wholeRepeats + distance, 16 - (16 % distance));

/** Fills `out` up to `end` with what lies `distance` bytes before, and up to 32 bytes more with anything. */
export function copyMatch(out: usize, end: usize, distance: usize): void {
  if (distance >= 16) {
    v128.store(out, v128.load(out - distance));
    v128.store(out, v128.load(out - distance, 16), 16);
    for (out += 32; out < end; out += 16) v128.store(out, v128.load(out - distance));
  } else {
    const pattern = i8x16.swizzle(v128.load(out - distance), v128.load(repeats + distance * 16));
    const step = <usize>load<u8>(wholeRepeats + distance);
    v128.store(out, pattern);
    v128.store(out + step, pattern);
    for (out += step * 2; out < end; out += step) v128.store(out, pattern);
  }
}
