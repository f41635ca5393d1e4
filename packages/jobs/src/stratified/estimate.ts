import type { EstimateRow } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { readDefinitions } from "../shared/derived/definitions.ts";
import { warnOfDerivedRows } from "../shared/derived/flags.ts";
import { observedColumns } from "../shared/derived/read-dates.ts";
import { summarizeStrata } from "../shared/strata.ts";
import { deriveFigures } from "./derive.ts";
import { estimateItems, prepareSample } from "./estimate-items.ts";
import { summarizeEstimate, summarizeFigures } from "./estimate-summary.ts";
import { flagsOfEstimate } from "./flags.ts";
import type { GivenEstimateOptions } from "./options.ts";
import { readSamples } from "./read-sample.ts";
import type { EstimateDetails } from "./results.ts";
import { warnOfDoubtfulRows, warnOfThinStratum } from "./warnings.ts";

export async function run(
  given: GivenEstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimateDetails>> {
  const options = { ...given, y: observedColumns(given.dates, "y", given.y, "the items to estimate") };
  const definitions = await readDefinitions(options, context);
  const inputs = await readSamples(options, context);
  const order = new Map([...new Set(options.y)].map((column, k) => [column, k]));
  const items = (options.dates ? [] : inputs.samples)
    .flatMap((sample) => estimateItems(prepareSample(sample, options, context), options))
    .sort((a, b) => (order.get(a.item.column) ?? 0) - (order.get(b.item.column) ?? 0));
  const { estimates: figures, ...derivation } = deriveFigures({ ...inputs, definitions }, options, context);
  const all = [...items, ...figures];

  const leads = all.flatMap(({ rows, recommended }) => rows.filter((row) => row.estimator === recommended));
  const withError = all.flatMap(({ rows, isCensus }) => (isCensus ? [] : rows));
  warnOfDoubtfulRows(withError, leads, options, context.warn);
  warnOfDerivedRows(leads, context.warn);
  for (const { sample, thinStrata } of all)
    if (thinStrata) warnOfThinStratum(sample, thinStrata, context.warn);

  const [{ sample, recommended, auxiliaries }] = all;
  const labels = items.flatMap(({ item }) => (item.isLabel ? item.variable : []));
  const weightChanges = all
    .flatMap((own) => own.weightChanges)
    .filter(({ estimator }, k, changes) => changes.findIndex((other) => other.estimator === estimator) === k);
  const details = {
    summary: figures.length
      ? summarizeFigures(figures, derivation, options)
      : summarizeEstimate(items, options),
    recommended,
    ...(all.some((own) => own.recommended !== recommended) && {
      recommendedByVariable: Object.fromEntries(all.map((own) => [own.rows[0].variable, own.recommended])),
    }),
    populationSize: sum(sample.sizes),
    strata: summarizeStrata(sample, options.stratum !== undefined),
    ...auxiliaries,
    ...(labels.length > 0 && { labels }),
    ...(weightChanges.length > 0 && { weightChanges }),
    fits: items.flatMap(({ fits }) => fits),
    ...derivation,
  };
  return { rows: all.flatMap(({ rows }) => rows), details, flags: flagsOfEstimate };
}
