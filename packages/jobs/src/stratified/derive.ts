/** `--dates` and `--derive`, for a stratified or weighted sample. */

import { compareLabels, type EstimateRow, groupBy } from "@areaframe/base";
import { leavesOf, type Partition, type Variable } from "@areaframe/core/derived";
import { isAmount } from "@areaframe/core/statistics";
import { identifierKey } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import type { Definitions } from "../shared/derived/definitions.ts";
import { type DatedSubject, type Figure, figuresOf } from "../shared/derived/figures.ts";
import { itemNameOf } from "../shared/derived/read-dates.ts";
import type { DerivedDetails } from "../shared/derived/results.ts";
import { derivedRows, transitionRows } from "../shared/derived/rows.ts";
import type { Item } from "../shared/label-items.ts";
import { placesOf } from "./derived-places.ts";
import { type PreparedSample, prepareSample } from "./estimate-items.ts";
import type { EstimateOptions } from "./options.ts";
import type { StratifiedSample } from "./read-sample.ts";

/** Figures that rest on one sample. */
export interface DerivedEstimate extends PreparedSample {
  rows: EstimateRow[];
}

/** A column of zeros and ones is a label too, in all but its name. */
function scaleOf(items: readonly Item[]): Variable["scale"] {
  if (items.every(({ isLabel, values }) => isLabel || values().every((value) => value === 0 || value === 1)))
    return "share";
  return items.every(({ values }) => isAmount(values())) ? "amount" : "signed";
}

/** Each label that any date has, or else the one item of numbers. */
function datedSubjects(
  { items, isLabel, weights }: StratifiedSample,
  dates: readonly string[],
): DatedSubject[] {
  // "Forest" at one date and "forest" at the next is no change.
  const keyOf = (label?: string): string | undefined => label && identifierKey(label);
  const spellings = [...groupBy(items, ({ label }) => keyOf(label)).values()];
  const labels = spellings.flatMap(([{ label }]) => label ?? []).sort(compareLabels);
  const scale = scaleOf(items);
  const partitions = dates.map(() => (isLabel ? { size: labels.length } : undefined));
  return (isLabel ? labels : [undefined]).map((label) => {
    const name = label ?? itemNameOf(dates);
    const variables = dates.map((date, d): Variable => {
      const own = items.filter((item) => item.column === date && keyOf(item.label) === keyOf(label));
      const values = (): Float64Array => {
        const columns = own.map((item) => item.values());
        return weights.map((_, row) => columns.reduce((total, column) => total + column[row], 0));
      };
      return { kind: "variable", item: name, scale, partition: partitions[d], values };
    });
    return { name, variables };
  });
}

/** A subject, and the columns that it is read from. */
type ColumnSubject = DatedSubject & { columns: string[] };

/** `all` the items, as they are in the rows of one sample, and each item of numbers within each label. */
function plainSubjects(all: readonly Item[], { items, weights }: StratifiedSample): ColumnSubject[] {
  const partitions = new Map<string, Partition>();
  for (const [column, own] of groupBy(all, (item) => item.column))
    partitions.set(column, { size: own.length });
  const present = new Map(items.map((item) => [item.variable, item]));
  const subjectOf = (item: Item): ColumnSubject => {
    const { variable: name, column, label } = item;
    const values = present.get(name)?.values ?? (() => new Float64Array(weights.length));
    const partition = item.isLabel ? partitions.get(column) : undefined;
    const variable: Variable = { kind: "variable", item: name, scale: scaleOf([item]), partition, values };
    return {
      name,
      alias: label === name ? `${column}=${label}` : label,
      variables: [variable],
      columns: [column],
    };
  };
  const [numbers, labels] = [false, true].map((kind) =>
    all.filter(({ isLabel }) => isLabel === kind).map(subjectOf),
  );
  const within = (number: ColumnSubject, label: ColumnSubject): ColumnSubject => {
    const [[amount], [share]] = [number.variables, label.variables];
    const name = `${number.name}:${label.name}`;
    const values = (): Float64Array => {
      const own = share.values();
      return amount.values().map((value, row) => value * own[row]);
    };
    return {
      name,
      alias: `${number.name}:${label.alias}`,
      variables: [{ ...amount, item: name, values }],
      columns: [...number.columns, ...label.columns],
    };
  };
  return [
    ...numbers,
    ...labels,
    ...numbers.flatMap((number) => labels.map((label) => within(number, label))),
  ];
}

export interface DerivedInputs {
  samples: StratifiedSample[];
  /** The sample of the rows that have all these columns. */
  sampleWith(columns: string[]): StratifiedSample;
  definitions: Definitions;
}

type Derivation = DerivedDetails & { estimates: DerivedEstimate[] };

function estimateOf(
  sample: StratifiedSample,
  figures: readonly Figure[],
  options: EstimateOptions,
  context: JobContext,
): DerivedEstimate & { places: ReturnType<typeof placesOf> } {
  const prepared = prepareSample(sample, options, context);
  const places = placesOf(sample, prepared.survey, prepared.flagsOfEstimator, options);
  return { ...prepared, places, rows: derivedRows(figures, places, options, context) };
}

function deriveOverTime(
  { samples, definitions }: DerivedInputs,
  dates: string[],
  options: EstimateOptions,
  context: JobContext,
): Derivation {
  if (samples.length > 1)
    throw usageError(
      "dates",
      "names columns of numbers and of labels. If the numbers are codes, add --categorical.",
    );
  const [sample] = samples;
  const subjects = datedSubjects(sample, dates);
  const { figures, derived } = figuresOf(subjects, definitions, dates);
  const { places, ...estimate } = estimateOf(sample, figures, options, context);
  const leading = places.filter(({ estimator }) => estimator === estimate.recommended);
  return {
    estimates: [estimate],
    ...(derived && { derived }),
    ...(sample.isLabel && { transitions: transitionRows(subjects, leading, options, context) }),
  };
}

/** A figure rests on the rows that have all its items, whatever else is asked for. */
export function deriveFigures(
  inputs: DerivedInputs,
  options: EstimateOptions,
  context: JobContext,
): Derivation {
  if (options.dates) return deriveOverTime(inputs, options.dates, options, context);
  const { samples, sampleWith, definitions } = inputs;
  if (definitions.parsed.length === 0) return { estimates: [] };
  const all = samples.flatMap(({ items }) => items);
  const subjects = plainSubjects(all, samples[0]);
  const { figures, derived } = figuresOf(subjects, definitions);
  const estimates = figures.map(({ formula }, i) => {
    const used = new Set(leavesOf(formula));
    const columns = subjects.flatMap(({ variables, columns }) => (used.has(variables[0]) ? columns : []));
    const sample =
      samples.find(({ items }) => columns.every((column) => items.some((item) => item.column === column))) ??
      sampleWith([...new Set(columns)]);
    const own = sample === samples[0] ? figures : figuresOf(plainSubjects(all, sample), definitions).figures;
    return estimateOf(sample, [own[i]], options, context);
  });
  return { estimates, derived };
}
