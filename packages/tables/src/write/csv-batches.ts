/** Batches of rows as the bytes that `rowsToCsv` gives for their objects, with no object or line made on the way. */
import type { BatchColumn, RowBatch } from "@areaframe/base";
import { csvField } from "./csv.ts";
import { longestNumber, writeNumber } from "./digits.ts";

const encoder = new TextEncoder();
const comma = 0x2c;
const lineFeed = 0x0a;
/** The fields of a list of labels are all kept if it is no longer than this, and otherwise only the latest. */
const fewLabels = 2 ** 12;
/** Fields are copied so many bytes at a time. */
const word = 4;

class CsvBytes {
  length = 0;
  private bytes = new Uint8Array(2 ** 16);
  private view = new DataView(this.bytes.buffer);

  /** Writes a field, and a comma. */
  text(text: string): void {
    this.makeRoom(3 * text.length + 1);
    const { bytes } = this;
    let at = this.length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) {
        at += encoder.encodeInto(text.slice(i), bytes.subarray(at)).written;
        break;
      }
      bytes[at++] = code;
    }
    bytes[at] = comma;
    this.length = at + 1;
  }

  number(value: number): void {
    this.makeRoom(longestNumber + 1);
    const end = Number.isFinite(value) ? writeNumber(value, this.view, this.length) : this.length;
    this.bytes[end] = comma;
    this.length = end + 1;
  }

  /** Writes again the field of `size` bytes at `start`, and a comma. */
  repeat(start: number, size: number): void {
    this.makeRoom(size + word);
    const { view, length } = this;
    view.setInt32(length, view.getInt32(start, true), true);
    for (let i = word; i < size; i += word) view.setInt32(length + i, view.getInt32(start + i, true), true);
    this.bytes[length + size] = comma;
    this.length = length + size + 1;
  }

  endLine(): void {
    this.bytes[this.length - 1] = lineFeed;
  }

  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  private makeRoom(size: number): void {
    if (this.length + size <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + size));
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

/** One column of a batch, which remembers where it has written its labels. */
class Fields {
  private readonly numbers?: Float64Array;
  private readonly labels: readonly (string | null)[] = [];
  private readonly codes: Int32Array = new Int32Array(0);
  /** For each label kept: its code plus 2, so that 0 marks none, and the start and size of its field. */
  private readonly kept: Int32Array;
  private readonly keepsAll: boolean;

  constructor(column: BatchColumn) {
    if (column instanceof Float64Array) this.numbers = column;
    else ({ labels: this.labels, codes: this.codes } = column);
    this.keepsAll = this.labels.length <= fewLabels;
    this.kept = new Int32Array(3 * (this.keepsAll ? this.labels.length + 1 : 1));
  }

  write(row: number, out: CsvBytes): void {
    if (this.numbers) {
      out.number(this.numbers[row]);
      return;
    }
    const { kept } = this;
    const code = this.codes[row];
    const place = this.keepsAll ? 3 * (code + 1) : 0;
    if (kept[place] === code + 2) {
      out.repeat(kept[place + 1], kept[place + 2]);
      return;
    }
    const start = out.length;
    out.text(csvField(this.labels[code] ?? null));
    kept[place] = code + 2;
    kept[place + 1] = start;
    kept[place + 2] = out.length - 1 - start;
  }
}

function writeRows({ length, columns }: RowBatch, out: CsvBytes): void {
  const fields = Object.values(columns).map((column) => new Fields(column));
  for (let row = 0; row < length; row++) {
    for (let column = 0; column < fields.length; column++) fields[column].write(row, out);
    out.endLine();
  }
}

/** A piece of whole lines for each batch. The first begins with the header. */
export function* batchesToCsv(batches: Iterable<RowBatch>): Generator<Uint8Array> {
  const out = new CsvBytes();
  let hasHeader = false;
  for (const batch of batches) {
    if (!hasHeader) {
      for (const name of Object.keys(batch.columns)) out.text(csvField(name));
      out.endLine();
      hasHeader = true;
    }
    writeRows(batch, out);
    yield out.take();
  }
}
