import { quote, type Warn } from "@areaframe/base";
import { inOrderOfName, mergeSmallPsus, type Psu, type PsuStratum } from "@areaframe/core/pps";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { checkRowCount } from "../framework/spending.ts";
import { sizesIn } from "../shared/frame-rows.ts";
import { strataOf, type TableStrata } from "../shared/strata.ts";
import { estimatorsToEvaluate } from "./allowed-estimators.ts";
import { warnOfMerging, warnOfRepeatedNames } from "./flags.ts";
import type { DrawOptions, EvaluateOptions } from "./options.ts";

interface FrameOptions {
  stratum?: string;
  size: string;
  minSize?: number;
  segment?: string;
}

export interface PpsFrame {
  table: Table;
  sizes: Float64Array;
  /** For each PSU column, the frame's own strata in the order of their names. */
  strataByPsu: PsuStratum[][];
}

/** The frame to draw from. */
export async function readFrame(options: DrawOptions, context: JobContext): Promise<PpsFrame> {
  const { stratum, psu, size, segment, stratifyBy, substratifyBy } = options;
  const table = await context.table("frame", [stratum, psu, size, segment, stratifyBy, substratifyBy]);
  return frameOf(table, options, [psu], context.warn);
}

/** A frame with the items known in every row, on which to compare designs. */
export async function readPopulation(
  options: EvaluateOptions,
  context: JobContext,
): Promise<PpsFrame & { variables: Float64Array[]; x?: Float64Array }> {
  const { stratum, psu, size, segment, x, y, stratifyBy = [], substratifyBy = [] } = options;
  const table = await context.table("frame", [
    stratum,
    size,
    segment,
    x,
    ...psu,
    ...y,
    ...stratifyBy,
    ...substratifyBy,
  ]);
  checkScale(options, table.rowCount, context);
  return {
    ...frameOf(table, options, psu, context.warn),
    variables: y.map((column) => table.numbers(column)),
    x: x === undefined ? undefined : table.numbers(x),
  };
}

/** The comparisons multiply, so their number is checked before any is made. */
function checkScale(
  { psu, stratifyBy, stratumCount, substratifyBy, x, y }: EvaluateOptions,
  frameRows: number,
  context: JobContext,
): void {
  const designs = psu.length * (stratifyBy?.length ?? 1) * (stratumCount?.length ?? 1);
  const rows = designs * y.length * (estimatorsToEvaluate(false, x).length + (substratifyBy?.length ?? 0));
  const remedy = "Compare fewer items or designs in one call.";
  checkRowCount(context, rows, remedy);
  // Each way to divide the frame is kept in memory until the end.
  const divisions = designs * (1 + (substratifyBy?.length ?? 0));
  context.spend((rows + 100 * divisions) * frameRows, remedy);
}

function frameOf(table: Table, options: FrameOptions, psuColumns: string[], warn: Warn): PpsFrame {
  const strata = strataOf(table, options.stratum);
  const sizes = sizesIn(table, options.size);
  const partitions: Partition[] = [];
  for (const column of psuColumns) partitions.push(readPsus(table, column, strata, partitions.at(-1), warn));
  if (options.segment) {
    const finest = partitions.reduce((a, b) => (b.names.length > a.names.length ? b : a));
    refuseRepeatedSegments(table, options.segment, finest);
  }
  const strataByPsu = partitions.map((partition) => {
    const found = strata.names.map((name, h) => ({
      name,
      psus: psusOf(strata.members[h], partition, sizes),
    }));
    const merged = options.minSize ? mergeAll(found, options.minSize, partition.column, warn) : found;
    for (const { psus } of merged) refuseEmptyPsus(table, options.size, psus);
    return inOrderOfName(merged);
  });
  return { table, sizes, strataByPsu };
}

/** The rows of a table in named groups. */
interface Partition {
  column: string;
  names: string[];
  codes: Int32Array;
}

/** The groups of `inner` cut wherever they cross those of `outer`. */
function within(outer: Int32Array, inner: Partition): Partition {
  const known = new Map<number, number>();
  const names: string[] = [];
  const codes = inner.codes.map((code, row) => {
    const key = outer[row] * inner.names.length + code;
    if (!known.has(key)) known.set(key, names.push(inner.names[code]) - 1);
    return known.get(key) as number;
  });
  return { column: inner.column, names, codes };
}

/** A PSU lies in one stratum. Names that cut across the PSU column before theirs are numbers within its PSUs. */
function readPsus(
  table: Table,
  column: string,
  strata: TableStrata,
  before: Partition | undefined,
  warn: Warn,
): Partition {
  const labels = { column, ...table.labels(column) };
  const inStrata = within(strata.codes, labels);
  const nested = before && within(before.codes, inStrata);
  const isNested = nested && nested.names.length > Math.max(before.names.length, inStrata.names.length);
  const psus = isNested ? nested : inStrata;
  if (psus.names.length > labels.names.length) {
    const seen = new Set<string>();
    const repeated = new Set(psus.names.filter((name) => seen.has(name) || !seen.add(name)));
    const outer = isNested ? before.column : undefined;
    warnOfRepeatedNames({ file: table.name, column, outer, names: [...repeated] }, warn);
  }
  return psus;
}

function psusOf(rows: Int32Array, { names, codes }: Partition, sizes: Float64Array): Psu[] {
  const psus = new Map<number, Psu>();
  for (const row of rows) {
    const psu = psus.get(codes[row]) ?? { name: names[codes[row]], rows: [], size: 0 };
    psu.rows.push(row);
    psu.size += sizes[row];
    psus.set(codes[row], psu);
  }
  return [...psus.values()];
}

function mergeAll(strata: PsuStratum[], minimum: number, column: string, warn: Warn): PsuStratum[] {
  const merged = strata.map(({ name, psus }) => ({ name, psus: mergeSmallPsus(psus, minimum) }));
  warnOfMerging({ found: strata, merged }, minimum, column, warn);
  return merged;
}

function refuseEmptyPsus(table: Table, column: string, psus: Psu[]): void {
  const empty = psus.find(({ size }) => size === 0);
  if (!empty) return;
  const remedy = psus.every(({ size }) => size === 0)
    ? "Give it a size."
    : "Give it a size, or merge it with --min-size.";
  throw table.error(
    empty.rows[0],
    column,
    `leaves PSU ${quote(empty.name)} no chance of being drawn. ${remedy}`,
  );
}

function refuseRepeatedSegments(table: Table, column: string, psus: Partition): void {
  const { codes } = within(psus.codes, { column, ...table.labels(column) });
  const row = codes.findIndex((code, position) => code !== position);
  if (row < 0) return;
  const first = `${table.rowNoun} ${table.rowNumber(codes[row])}`;
  const psu = quote(psus.names[psus.codes[row]]);
  throw table.error(
    row,
    column,
    `repeats the segment of ${first} in PSU ${psu}. Give each segment one row and its own name.`,
  );
}
