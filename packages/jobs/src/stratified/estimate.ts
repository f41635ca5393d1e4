import type { EstimateRow } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { summarizeStrata } from "../shared/strata.ts";
import { estimateItems } from "./estimate-items.ts";
import { summarizeEstimate } from "./estimate-summary.ts";
import { flagsOfEstimate } from "./flags.ts";
import type { EstimateOptions } from "./options.ts";
import { readSamples } from "./read-sample.ts";
import type { EstimateDetails } from "./results.ts";
import { warnOfDoubtfulRows, warnOfThinStratum } from "./warnings.ts";

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimateDetails>> {
  const samples = await readSamples(options, context);
  const order = new Map([...new Set(options.y)].map((column, k) => [column, k]));
  const items = samples
    .flatMap((sample) => estimateItems(sample, options, context))
    .sort((a, b) => (order.get(a.item.column) ?? 0) - (order.get(b.item.column) ?? 0));

  const leads = items.flatMap(({ rows, recommended }) => rows.filter((row) => row.estimator === recommended));
  const withError = items.flatMap(({ rows, isCensus }) => (isCensus ? [] : rows));
  warnOfDoubtfulRows(withError, leads, options, context.warn);
  for (const { sample, thinStrata } of items)
    if (thinStrata) warnOfThinStratum(sample, thinStrata, context.warn);

  const [{ sample, recommended, auxiliaries }] = items;
  const labels = items.flatMap(({ item }) => (item.isLabel ? item.variable : []));
  const weightChanges = items
    .flatMap((own) => own.weightChanges)
    .filter(({ estimator }, k, all) => all.findIndex((other) => other.estimator === estimator) === k);
  const details = {
    summary: summarizeEstimate(items, options),
    recommended,
    ...(items.some((own) => own.recommended !== recommended) && {
      recommendedByVariable: Object.fromEntries(items.map((own) => [own.item.variable, own.recommended])),
    }),
    populationSize: sum(sample.sizes),
    strata: summarizeStrata(sample, options.stratum !== undefined),
    ...auxiliaries,
    ...(labels.length > 0 && { labels }),
    ...(weightChanges.length > 0 && { weightChanges }),
    fits: items.flatMap(({ fits }) => fits),
  };
  return { rows: items.flatMap(({ rows }) => rows), details, flags: flagsOfEstimate };
}
