const golden = 0x9e3779b97f4a7c15n;
const wrap = (bits) => BigInt.asUintN(64, bits);

function mix(given) {
  let bits = wrap(given);
  bits = wrap((bits ^ (bits >> 30n)) * 0xbf58476d1ce4e5b9n);
  bits = wrap((bits ^ (bits >> 27n)) * 0x94d049bb133111ebn);
  return bits ^ (bits >> 31n);
}

/** The plain twin of assembly/points/tickets.ts: one pixel's random number. */
export function pixelNumber(seed, column, row) {
  const key = mix(((BigInt(seed) << 32n) | BigInt(row)) + golden);
  let bits = (Math.imul(column >> 2, 0x9e3779b1) + Number(key & 0xffffffffn)) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad) ^ Number(key >> 32n);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  const leading = ((bits ^ (bits >>> 15)) >>> (8 * (column & 3))) & 255;
  return (leading * 2 ** 45 + Number(mix(key + BigInt(column + 1) * golden) >> 19n)) / 2 ** 53;
}
