/** Writes lines of CSV from columns of numbers, and of fields that are already quoted. */
import { Region } from "../raster/region";
import { LONGEST_NUMBER, writeNumber } from "./digits";

export { createRegion, reserveRegion } from "../raster/region";

const QUOTATION: u8 = 0x22;
const COMMA: u8 = 0x2c;
const LINE_FEED: u8 = 0x0a;

@unmanaged
class Column {
  /** For each row, an f64, or else as i32 the number of its field. */
  values!: usize;
  /** The number of the column's first field among all those listed, or −1 for a column of numbers. */
  firstField!: i32;
  /** The last of its own fields, counted from the first. Any number outside them stands for this one. */
  lastPlace!: u32;
}

/** The address at which each field starts, and then that at which the last ends. */
const fieldStarts = new Region();
const lines = new Region();

/** Finds the fields in some text, in which each ends with a comma. */
export function listFields(text: usize, size: usize): void {
  fieldStarts.used = 0;
  store<usize>(fieldStarts.append(4), text);
  let isQuoted = false;
  for (let at = text; at < text + size; at++) {
    if (load<u8>(at) == QUOTATION) isQuoted = !isQuoted;
    else if (load<u8>(at) == COMMA && !isQuoted) store<usize>(fieldStarts.append(4), at + 1);
  }
}

/** Makes room for so many more bytes, and returns their address. */
function roomFor(size: usize): usize {
  if (lines.used + size > lines.capacity) lines.reserve(lines.used + size);
  return lines.start + lines.used;
}

function writeField(field: i32): void {
  const start = load<usize>(fieldStarts.start + field * 4);
  const size = load<usize>(fieldStarts.start + field * 4, 4) - start;
  const to = lines.append(size);
  for (let i: usize = 0; i < size; i += 16) v128.store(to + i, v128.load(start + i));
}

/** Writes `rows` lines of `count` columns, at `writtenLines`, and returns their bytes. */
export function writeLines(columns: usize, count: usize, rows: usize): usize {
  lines.used = 0;
  const end = columns + count * offsetof<Column>();
  for (let row: usize = 0; row < rows; row++) {
    for (let at = columns; at < end; at += offsetof<Column>()) {
      const column = changetype<Column>(at);
      if (column.firstField >= 0) {
        const field = column.firstField + min(load<u32>(column.values + row * 4), column.lastPlace);
        inline.always(writeField(field));
      } else {
        const after = writeNumber(load<f64>(column.values + row * 8), roomFor(LONGEST_NUMBER + 1));
        store<u8>(after, COMMA);
        lines.used = after + 1 - lines.start;
      }
    }
    store<u8>(lines.start + lines.used - 1, LINE_FEED);
  }
  return lines.used;
}

export function writtenLines(): usize {
  return lines.start;
}
