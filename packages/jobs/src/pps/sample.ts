import { AreaframeError, quote, type Warn } from "@areaframe/base";
import { type Collapsing, collapse, pairUp } from "@areaframe/core/pps";
import { sum } from "@areaframe/core/statistics";
import { compareLabels } from "@areaframe/core/stratified";
import { valuesAt } from "@areaframe/core/two-phase";
import type { Table } from "@areaframe/tables";
import type { Options } from "../job.ts";
import { strataNamed, strataOf, type TableStrata } from "../stratified/design.ts";
import { type estimateOptions, probabilityColumn } from "./options.ts";

export interface PpsSample extends Collapsing {
  /** The rows that have every value. */
  table: Table;
  stratumCount: number;
  collapsedNames: string[][];
}

/** Checks that each stratum has one PSU, and groups the strata for the variance. */
export function readSample(all: Table, options: Options<typeof estimateOptions>, warn: Warn): PpsSample {
  const observed = options.x === undefined ? options.y : [...options.y, options.x];
  const table = options.dropMissing ? all.withoutMissing(observed, warn) : all;
  const strata = strataOf(table, options.stratum);
  const remedy =
    "This design draws one PSU a stratum. If draw formed strata or merged PSUs, name the columns that it added; " +
    "for several PSUs a stratum, give the PSU column as --stratum and the stratum column as --collapse.";
  refuseMixed(table, strata, options.psu, table.labels(options.psu).codes, remedy);
  const weights = readWeights(table, options.weight);
  if (table !== all)
    standInForDropped(weights, strata, strataOf(all, options.stratum), readWeights(all, options.weight));

  const probabilities = readProbabilities(table, strata, options.psuProbability);
  const order = strata.names.map((_, h) => h).sort((a, b) => compareLabels(strata.names[a], strata.names[b]));
  const ordered = {
    ...strata,
    names: order.map((h) => strata.names[h]),
    members: order.map((h) => strata.members[h]),
  };
  const collapsing = collapse(
    ordered.members.map((rows) => ({ rows: Array.from(rows), isCertain: probabilities?.[rows[0]] === 1 })),
    weights,
    options.collapse === undefined ? pairUp : groupingBy(table, ordered, options.collapse),
  );
  const collapsedNames = collapsing.collapsed.map((group) => group.map((h) => ordered.names[h]));
  return { ...collapsing, table, stratumCount: order.length, collapsedNames };
}

function readWeights(table: Table, column: string): Float64Array {
  const weights = table.numbers(column);
  const row = weights.findIndex((weight) => weight < 1 - 1e-9);
  if (row >= 0) throw table.error(row, column, "is below 1. A weight is one over the chance of being drawn.");
  return weights;
}

function readProbabilities(table: Table, strata: TableStrata, named?: string): Float64Array | undefined {
  const column = named ?? probabilityColumn;
  if (named === undefined && !table.has(column)) return undefined;
  const probabilities = table.numbers(column);
  const row = probabilities.findIndex((probability) => !(probability > 0 && probability <= 1));
  if (row >= 0) throw table.error(row, column, "is not a probability. Give one above 0 and at most 1.");
  refuseMixed(table, strata, column, probabilities, "Give every row of a PSU the same probability.");
  return probabilities;
}

/** Raises the weights of the rows that are left, so that each stratum's still add up to what they did. */
function standInForDropped(
  weights: Float64Array,
  kept: TableStrata,
  all: TableStrata,
  allWeights: Float64Array,
): void {
  const rowsOf = new Map(kept.names.map((name, h) => [name, kept.members[h]]));
  const lost = all.names.filter((name) => !rowsOf.has(name));
  if (lost.length) {
    const message = `${all.file} has no complete row in ${strataNamed(lost)}, whose total is therefore unknown. Fill one in.`;
    throw new AreaframeError("input", message, { file: all.file, value: lost[0] });
  }
  all.names.forEach((name, h) => {
    const rows = rowsOf.get(name) as Int32Array;
    const factor = sum(valuesAt(allWeights, all.members[h])) / sum(valuesAt(weights, rows));
    for (const row of rows) weights[row] *= factor;
  });
}

/** Refuses a column that is not the same throughout each stratum. */
function refuseMixed(
  table: Table,
  strata: TableStrata,
  column: string,
  values: ArrayLike<number>,
  remedy: string,
): void {
  strata.members.forEach((rows, h) => {
    const odd = rows.find((row) => values[row] !== values[rows[0]]);
    if (odd === undefined) return;
    const first = `${table.rowNoun} ${table.rowNumber(rows[0])}`;
    throw table.error(
      odd,
      column,
      `differs from ${first}, also in stratum ${quote(strata.names[h])}. ${remedy}`,
    );
  });
}

function groupingBy(table: Table, strata: TableStrata, column: string): (uncertain: number[]) => number[][] {
  const { codes } = table.labels(column);
  refuseMixed(table, strata, column, codes, "Put all of a stratum in one group.");
  return (uncertain) => {
    const groups = new Map<number, number[]>(uncertain.map((h) => [codes[strata.members[h][0]], []]));
    for (const h of uncertain) groups.get(codes[strata.members[h][0]])?.push(h);
    const [lone] = [...groups.values()].find((group) => group.length === 1) ?? [];
    if (lone === undefined) return [...groups.values()];
    const problem = `leaves stratum ${quote(strata.names[lone])} with no sampled stratum to compare with. Put it in a group with another.`;
    throw table.error(strata.members[lone][0], column, problem);
  };
}
