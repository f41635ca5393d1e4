/**
 * LZW as in section 13 of TIFF 6.0. Unless `clearsWhenFull`, it goes on with a full table, as some writers do.
 * The old form has the low bit first, and widens its codes one step later.
 */
export function encodeLzw(bytes, clearsWhenFull, isOld = false) {
  const ordered = (digits) => (isOld ? [...digits].reverse().join("") : digits);
  const bits = [];
  let table = new Map();
  let free = 258;
  const emit = (code) =>
    bits.push(ordered(code.toString(2).padStart(Math.min(12, 32 - Math.clz32(free - isOld)), "0")));
  emit(256);
  let prefix = bytes[0];
  for (const byte of bytes.subarray(1)) {
    const key = prefix * 256 + byte;
    if (table.has(key)) {
      prefix = table.get(key);
      continue;
    }
    emit(prefix);
    prefix = byte;
    if (free < 4096) table.set(key, free++);
    if (free < 4094 || !clearsWhenFull) continue;
    emit(256);
    [table, free] = [new Map(), 258];
  }
  emit(prefix);
  free++;
  emit(257);
  return Uint8Array.from(bits.join("").match(/.{1,8}/g), (byte) =>
    Number.parseInt(ordered(byte.padEnd(8, "0")), 2),
  );
}
