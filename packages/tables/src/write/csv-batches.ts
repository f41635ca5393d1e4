/** Batches of rows as the bytes that `rowsToCsv` gives for their objects, with no object or line made on the way. */
import type { BatchColumn, RowBatch } from "@areaframe/base";
import { type CsvColumn, CsvKernel } from "@areaframe/kernel/csv";
import { csvField } from "./csv.ts";

/** Of a longer list of labels, only those in the batch are quoted. */
const fewLabels = 2 ** 8;

function quoted(column: BatchColumn, rows: number): CsvColumn {
  if (column instanceof Float64Array) return column;
  const { labels, codes } = column;
  const places = new Int32Array(rows);
  if (labels.length <= fewLabels) {
    const count = labels.length;
    for (let row = 0; row < rows; row++)
      places[row] = codes[row] >= 0 && codes[row] < count ? codes[row] : count;
    return { fields: [...labels.map(csvField), ""], places };
  }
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
