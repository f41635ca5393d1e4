import compiled from "#wasm/csv";
import { Kernel, type Region, type Routine } from "../kernel.ts";

/** The exports of assembly/csv/index.ts. */
type Routines = Record<"listFields" | "writeLines" | "writtenLines", Routine>;

/** Numbers, or places in a list of fields that are quoted as they need. A place outside the list is its last. */
export type CsvColumn = Float64Array | { fields: readonly string[]; places: Int32Array };

const encoder = new TextEncoder();

/** Writes columns as lines of CSV. A number has the digits that `String` gives it, or none if it is not finite. */
export class CsvKernel {
  private readonly kernel: Kernel<Routines>;
  private readonly text: Region;
  private readonly layout: Region;
  private readonly values: Region[] = [];

  constructor() {
    const spell = (value: number, at: number): number =>
      at + encoder.encodeInto(String(value), new Uint8Array(this.kernel.buffer, at)).written;
    this.kernel = new Kernel(compiled(), { digits: { spell } });
    this.text = this.kernel.region();
    this.layout = this.kernel.region();
  }

  /** The first `rows` of one or more columns. The bytes hold until the next call. */
  lines(columns: readonly CsvColumn[], rows: number): Uint8Array {
    const { kernel, values } = this;
    const layout: number[] = [];
    let fields: string[] = [];
    for (const [i, column] of columns.entries()) {
      const isText = !(column instanceof Float64Array);
      values[i] ??= kernel.region();
      layout.push(kernel.put(values[i], (isText ? column.places : column).subarray(0, rows)));
      layout.push(isText ? fields.length : -1, isText ? column.fields.length - 1 : 0);
      if (isText) fields = fields.concat(column.fields);
    }
    const text = encoder.encode(`${fields.join(",")},`);
    const { listFields, writeLines, writtenLines } = kernel.routines;
    listFields(kernel.put(this.text, text), text.length);
    const size = writeLines(kernel.put(this.layout, Int32Array.from(layout)), columns.length, rows);
    return new Uint8Array(kernel.buffer, writtenLines(), size);
  }
}
