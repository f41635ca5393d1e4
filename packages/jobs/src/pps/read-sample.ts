import { compareLabels, countOf, quote, type Warn } from "@areaframe/base";
import { type Collapsing, collapse, pairUp, standInWeights } from "@areaframe/core/pps";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import { strataNamed, strataOf, type TableStrata } from "../shared/strata.ts";
import { type EstimateOptions, probabilityColumn, substratumColumn } from "./options.ts";

interface GroupedRows extends Collapsing {
  /** The rows that have every value. */
  table: Table;
  stratumCount: number;
  collapsedNames: string[][];
}

export interface PpsSample extends GroupedRows {
  hasSubstrata: boolean;
  /** Whether rows were dropped for lack of a stratum, PSU or weight. */
  leavesRowsOut: boolean;
  /** Whether rows were dropped for lack of an observation, so that others stand in for them. */
  hasStandIns: boolean;
}

export async function readSample(options: EstimateOptions, context: JobContext): Promise<PpsSample> {
  const { populationSize } = options;
  if (populationSize && options.statistic !== "mean")
    throw usageError("populationSize", "is for --statistic mean only.");
  const listed = await context.table("sample");
  const design = [options.stratum, options.psu, options.weight];
  const all = options.dropMissing ? listed.withoutMissing(design, context.warn) : listed;
  const substratum = options.substratum ?? (all.has(substratumColumn) ? substratumColumn : undefined);
  const grouped = groupRows(all, { ...options, substratum }, context.warn);
  if (populationSize !== undefined && populationSize < listed.rowCount) {
    throw usageError(
      "populationSize",
      `is ${populationSize}, but ${listed.name} alone has ${countOf(listed.rowCount, "row")}. Give the units of the whole population.`,
    );
  }
  return {
    ...grouped,
    hasSubstrata: substratum !== undefined,
    leavesRowsOut: all !== listed,
    hasStandIns: grouped.table !== all,
  };
}

/** Checks that each stratum has one PSU, and groups the strata for the variance. */
function groupRows(all: Table, options: EstimateOptions, warn: Warn): GroupedRows {
  const observed = options.x === undefined ? options.y : [...options.y, options.x];
  const table = options.dropMissing ? all.withoutMissing(observed, warn) : all;
  const strata = strataOf(table, options.stratum);
  const remedy =
    "This design draws one PSU a stratum. If draw formed strata or merged PSUs, name the columns that it added; " +
    "for several PSUs a stratum, give the PSU column as --stratum and the stratum column as --collapse.";
  refuseMixed(table, strata, options.psu, table.labels(options.psu).codes, remedy);
  const substrata =
    options.substratum === undefined ? undefined : all.optionalLabels(options.substratum).codes;
  const given = readWeights(all, options.weight);
  const weights =
    table === all ? given : standInForDropped(all, table, { ...options, weights: given, substrata });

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

/**
 * The weights of the rows that are `kept`, raised to stand for those dropped from the same stratum and sub-stratum
 * with the same weight. Rows that were sampled at another rate are no guide to them.
 */
function standInForDropped(
  all: Table,
  kept: Table,
  design: { stratum: string; weight: string; weights: Float64Array; substrata?: Int32Array },
): Float64Array {
  const { substrata } = design;
  const strata = all.labels(design.stratum);
  const keptNumbers = new Set(Array.from({ length: kept.rowCount }, (_, row) => kept.rowNumber(row)));
  const classes = Array.from(
    design.weights,
    (weight, row) => `${strata.codes[row]} ${substrata?.[row]} ${weight}`,
  );
  const isKept = classes.map((_, row) => keptNumbers.has(all.rowNumber(row)));
  const { weights, lost } = standInWeights(design.weights, classes, isKept);
  if (lost >= 0) {
    const where = `${strataNamed([strata.names[strata.codes[lost]]])} with this weight${substrata ? " and sub-stratum" : ""}`;
    throw all.error(
      lost,
      design.weight,
      `leaves no complete row in ${where}, so that part's total is unknown. Fill one in.`,
    );
  }
  return weights;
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
