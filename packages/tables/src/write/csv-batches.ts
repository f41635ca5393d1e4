/** Batches of rows as the bytes that `rowsToCsv` gives for their objects, with no object or line made on the way. */
import type { BatchColumn, RowBatch } from "@areaframe/base";
import { type CsvColumn, CsvKernel } from "@areaframe/kernel/csv";
import { csvField } from "./csv.ts";

/** Of a longer list of labels, only those in the batch are quoted. */
const fewLabels = 2 ** 8;

/** The number of each row's run of one code. `firsts` gets the code of each run. */
function runsOf(codes: Int32Array, firsts: number[]): Int32Array {
  const places = new Int32Array(codes.length);
  for (let row = 0; row < places.length; row++) {
    if (row === 0 || codes[row] !== codes[row - 1]) firsts.push(codes[row]);
    places[row] = firsts.length - 1;
  }
  return places;
}

function quoted(column: BatchColumn, rows: number): CsvColumn {
  if (column instanceof Float64Array) return column;
  const { labels } = column;
  const codes = column.codes.subarray(0, rows);
  if (labels.length <= fewLabels) return { fields: labels.map(csvField).concat(""), places: codes };
  const firsts: number[] = [];
  const places = runsOf(codes, firsts);
  return { fields: firsts.map((code) => csvField(labels[code] ?? null)), places };
}

/** The header, and then a piece of whole lines for each batch. Each holds only until the next is taken. */
export function* batchesToCsv(batches: Iterable<RowBatch>): Generator<Uint8Array> {
  const kernel = new CsvKernel();
  let hasHeader = false;
  for (const { length, columns } of batches) {
    if (!hasHeader) yield new TextEncoder().encode(`${Object.keys(columns).map(csvField).join(",")}\n`);
    hasHeader = true;
    yield kernel.lines(
      Object.values(columns).map((column) => quoted(column, length)),
      length,
    );
  }
}
