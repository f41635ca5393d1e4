import { countOf, listOf, quote, type Warn } from "@areaframe/base";
import { inOrderOfName, mergeSmallPsus, type Psu, type PsuStratum } from "@areaframe/core/pps";
import type { Table } from "@areaframe/tables";
import { sizesIn } from "../../shared/frame-rows.ts";
import { strataOf, type TableStrata } from "../../shared/strata.ts";

export interface FrameOptions {
  stratum: string;
  size: string;
  minSize?: number;
  segment?: string;
}

export interface PpsFrame {
  sizes: Float64Array;
  /** For each PSU column, the frame's own strata in the order of their names. */
  strataByPsu: PsuStratum[][];
}

export function readFrame(table: Table, options: FrameOptions, psuColumns: string[], warn: Warn): PpsFrame {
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
  return { sizes, strataByPsu };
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
    warn(
      "psu-names-repeat",
      `${table.name}: ${listOf([...repeated], 3)} in ${quote(column)} can be found in more than one ` +
        `${isNested ? quote(before.column) : "stratum"}. Each counts as a PSU of its own, but rows that share a name within one are a single PSU.`,
    );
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
  const [before, after] = [strata, merged].map((all) => all.flatMap(({ psus }) => psus).length);
  if (after < before) {
    const change = `${countOf(before, "PSU")} of ${quote(column)} became ${countOf(after, "PSU")}`;
    warn(
      "psus-merged",
      `${change}, as those under a size of ${minimum} were merged with a neighbour in the frame.`,
    );
  }
  const small = merged.filter(({ psus }) => psus[0].size < minimum).map(({ name }) => name);
  if (small.length) warn("psus-under-minimum", `All of stratum ${listOf(small)} is smaller than --min-size.`);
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
