import type { Table } from "@areaframe/tables";
import { usageError } from "../../framework/usage.ts";

/** The name of each row's segment, by which two years' samples are matched. */
export function segmentIds(sample: Table, column?: string): string[] {
  if (column === undefined && !sample.has("segment"))
    throw usageError(
      "segmentId",
      `is needed to match segments from year to year: the column of ${sample.name} that names each.`,
    );
  const { names, codes } = sample.labels(column ?? "segment");
  const repeated = codes.findIndex((code, row) => code !== row);
  if (repeated < 0) return names;
  const first = `${sample.rowNoun} ${sample.rowNumber(codes[repeated])}`;
  throw sample.error(
    repeated,
    column ?? "segment",
    `is also on ${first}. Give each segment one row, and a name of its own.`,
  );
}
