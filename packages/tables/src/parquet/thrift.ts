import { readVarInt } from "hyparquet/src/thrift.js";

export type Reader = Parameters<typeof readVarInt>[0];

const types = { true: 1, false: 2, byte: 3, i16: 4, i64: 6, double: 7, binary: 8, list: 9, struct: 12 };
const greatestDepth = 32;

export function readerOf(bytes: Uint8Array): Reader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

function nextByte(reader: Reader): number {
  return reader.view.getUint8(reader.offset++);
}

function skip(reader: Reader, type: number, depth: number): void {
  if (depth > greatestDepth) throw new Error("Thrift data are nested too deeply");
  if (type >= types.true && type <= types.byte) nextByte(reader);
  else if (type >= types.i16 && type <= types.i64) readVarInt(reader);
  else if (type === types.double) {
    reader.offset += 7;
    nextByte(reader);
  } else if (type === types.binary) {
    const length = readVarInt(reader) >>> 0;
    reader.offset += length;
  } else if (type === types.list) {
    const header = nextByte(reader);
    const length = header >> 4 === 15 ? readVarInt(reader) >>> 0 : header >> 4;
    for (let i = 0; i < length; i++) skip(reader, header & 15, depth + 1);
  } else if (type === types.struct) {
    for (let field = nextByte(reader); field & 15; field = nextByte(reader)) {
      if (field >> 4 === 0) readVarInt(reader);
      if ((field & 15) > types.false) skip(reader, field & 15, depth + 1);
    }
  } else throw new Error(`Thrift type ${type} is not one of Parquet's`);
}

/**
 * Throws unless a whole structure in Thrift's compact protocol lies at the reader, which it leaves in place.
 * hyparquet allocates a list before it reads it, so five damaged bytes could claim hundreds of megabytes.
 */
export function checkStructure(reader: Reader): void {
  skip({ ...reader }, types.struct, 0);
}
