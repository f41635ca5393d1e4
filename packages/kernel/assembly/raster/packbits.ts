/** Unpacks PackBits as in section 9 of TIFF 6.0. Returns the bytes written. */
export function decodePackBits(input: usize, size: usize, output: usize, capacity: usize): i32 {
  const inputEnd = input + size;
  let written: usize = 0;
  while (input + 1 < inputEnd && written < capacity) {
    const header = <i32>load<i8>(input++);
    if (header == -128) continue;
    let length = min(<usize>(abs(header) + 1), capacity - written);
    if (header < 0) memory.fill(output + written, load<u8>(input++), length);
    else {
      length = min(length, inputEnd - input);
      memory.copy(output + written, input, length);
      input += length;
    }
    written += length;
  }
  return <i32>written;
}
