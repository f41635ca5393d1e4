/** LZW as in section 13 of TIFF 6.0. Unless `clearsWhenFull`, it goes on with a full table, as some writers do. */
export function encodeLzw(bytes, clearsWhenFull) {
  const bits = [];
  let table = new Map();
  let free = 258;
  const emit = (code) => bits.push(code.toString(2).padStart(Math.min(12, 32 - Math.clz32(free)), "0"));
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
  return Uint8Array.from(bits.join("").match(/.{1,8}/g), (byte) => Number.parseInt(byte.padEnd(8, "0"), 2));
}
