import { sum } from "@areaframe/core/statistics";
import type { Table } from "@areaframe/tables";

/** The last, as a frame may have had weights of its own. */
export function weightColumnOf(sample: Table): string | undefined {
  return sample.columnNames.findLast((name) => /^weight\d*$/i.test(name));
}

/** The share of a drawn sample that these rows are, by their weights and the frame's size. Rounded weights lose under 1%. */
export function responseRateOf(sample: Table, frameSize: number): number {
  const column = weightColumnOf(sample);
  const rate = column === undefined ? 1 : sum(sample.optionalNumbers(column)) / frameSize;
  return rate < 0.99 ? rate : 1;
}
