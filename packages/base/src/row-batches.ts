/** Rows by the million, which would not fit in memory as objects. */

/** Numbers, or text as places in a list. A place that the list lacks, such as −1, is null. */
export type BatchColumn = Float64Array | { labels: readonly (string | null)[]; codes: Int32Array };

/** About as many rows as a batch should have. */
export const batchRows = 2 ** 13;

/** Some rows, as the first `length` values of each column. */
export interface RowBatch {
  length: number;
  columns: Record<string, BatchColumn>;
}

/** A job's rows in two forms, each made when it is asked for. They have no flags. */
export interface RowBatches<Row = object> {
  /** At least one batch, all with the same columns. Each holds only until the next is taken. */
  batches(): Iterable<RowBatch>;
  /** It may refuse, if they are too many. */
  objects(): Row[];
}
