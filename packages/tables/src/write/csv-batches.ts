/** Batches of rows as the bytes that `rowsToCsv` gives for their objects, with no object or line made on the way. */
import type { BatchColumn, RowBatch } from "@areaframe/base";
import { type CsvColumn, CsvKernel } from "@areaframe/kernel/csv";
import { csvField } from "./csv.ts";

/** Of a longer list of labels, only those in the batch are quoted. */
const fewLabels = 2 ** 8;

/** Each code itself, or `count` for one that the list lacks. */
function placesOf(codes: Int32Array, count: number): Int32Array {
  const places = codes.slice();
  for (let row = 0; row < places.length; row++)
    if (places[row] < 0 || places[row] > count) places[row] = count;
  return places;
}

function quoted(column: BatchColumn, rows: number): CsvColumn {
  if (column instanceof Float64Array) return column;
  const { labels, codes } = column;
  if (labels.length <= fewLabels)
    return {
      fields: labels.map(csvField).concat(""),
      places: placesOf(codes.subarray(0, rows), labels.length),
    };
  const places = new Int32Array(rows);
  const fields: string[] = [];
  for (let row = 0; row < rows; row++) {
    if (row === 0 || codes[row] !== codes[row - 1]) fields.push(csvField(labels[codes[row]] ?? null));
    places[row] = fields.length - 1;
  }
  return { fields, places };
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
