/** Batches of rows as the bytes that `rowsToCsv` gives for their objects, with no object or line made on the way. */
import type { BatchColumn, RowBatch } from "@areaframe/base";
import { csvField } from "./csv.ts";
import { longestNumber, writeNumber } from "./digits.ts";

const encoder = new TextEncoder();
const comma = 0x2c;
const lineFeed = 0x0a;
/** The fields of a list of labels are all kept if it is no longer than this, and otherwise only the latest. */
const fewLabels = 2 ** 12;

class CsvBytes {
  private bytes = new Uint8Array(2 ** 16);
  private length = 0;

  /** Writes a field, and a comma. */
  text(text: string): void {
    const bytes = this.room(3 * text.length + 1);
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
    const bytes = this.room(longestNumber + 1);
    const end = Number.isFinite(value) ? writeNumber(value, bytes, this.length) : this.length;
    bytes[end] = comma;
    this.length = end + 1;
  }

  endLine(): void {
    this.bytes[this.length - 1] = lineFeed;
  }

  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  private room(size: number): Uint8Array {
    if (this.length + size > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + size));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return this.bytes;
  }
}

/** One column of a batch, which remembers the fields that it has made of its labels. */
class Fields {
  private readonly numbers?: Float64Array;
  private readonly labels: readonly (string | null)[] = [];
  private readonly codes: Int32Array = new Int32Array(0);
  private readonly fields: (string | undefined)[];
  private lastCode = -1;
  private lastField = "";

  constructor(column: BatchColumn) {
    if (column instanceof Float64Array) this.numbers = column;
    else ({ labels: this.labels, codes: this.codes } = column);
    this.fields = new Array(this.labels.length > fewLabels ? 0 : this.labels.length).fill(undefined);
  }

  write(row: number, out: CsvBytes): void {
    if (this.numbers) {
      out.number(this.numbers[row]);
      return;
    }
    const code = this.codes[row];
    if (code !== this.lastCode) {
      const isKept = code >= 0 && code < this.fields.length;
      this.lastField = (isKept ? this.fields[code] : undefined) ?? csvField(this.labels[code] ?? null);
      this.lastCode = code;
      if (isKept) this.fields[code] = this.lastField;
    }
    out.text(this.lastField);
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
