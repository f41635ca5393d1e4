import { type AreaframeError, type EstimateRow, groupBy, type Warn } from "@areaframe/base";
import {
  degreesOfFreedom,
  leadingAnswer,
  type TwoPhaseEstimator,
  twoPhaseEstimators,
} from "@areaframe/core/two-phase";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { usageError } from "../framework/usage.ts";
import { chooseEstimators, namesOf } from "../shared/choose-estimators.ts";
import { warnOfIgnoredDesign } from "../shared/ignored-design.ts";
import type { Item } from "../shared/label-items.ts";
import { warnOfLeadingRows, warnOfPoorRatio } from "../shared/skewed-rows.ts";
import { summarizeStrata } from "../shared/strata.ts";
import { varianceGroups } from "../shared/variance-groups.ts";
import { flagsOfEstimate, warnOfThinAreas } from "./flags.ts";
import { type EstimateOptions, markColumn } from "./options.ts";
import { readSample, type Tracts } from "./read-sample.ts";
import type { EstimateTwoPhaseDetails } from "./results.ts";
import { itemAnswers } from "./rows.ts";
import { type ItemLead, summarizeEstimate } from "./summary.ts";

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimateTwoPhaseDetails>> {
  const estimators = estimatorsFor(options);
  const tracts = await readSample(options, context);
  warnOfIgnoredColumns(tracts, options, context.warn);
  const { phase, subsample } = tracts;
  const strata = { ...tracts.strata, sampleSizes: subsample.map(({ length }) => length) };
  const groups = varianceGroups(strata, options.collapseStrata, context.warn);
  const sample = { ...phase, tractCounts: strata.sizes, subsample, groups };
  const { items, areas, x } = tracts;
  context.spend(
    x.length * items.length * estimators.length * (areas?.names.length ?? 0),
    "Ask for fewer --y columns or areas.",
  );

  const answerFor = itemAnswers(sample, tracts, options);
  const estimates = items.map((item) => {
    const shown = estimators.filter((name) => suits(name, item, options));
    const answers = shown.map((name) => answerFor(item, name));
    const expansion = answers.find(({ estimator }) => estimator === "expansion");
    return { item, answers, expansion: expansion ?? answerFor(item, "expansion") };
  });
  const ofX = estimators
    .filter((name) => twoPhaseEstimators[name].of === "x")
    .map((name) => answerFor({ variable: options.x ?? "", isLabel: false, values: () => x }, name));
  const leads = estimates.map((own) => ({ ...own, lead: leadingAnswer([...own.answers, ...ofX]) }));
  const rows = [...estimates.flatMap(({ answers }) => answers), ...ofX].flatMap((answer) => answer.rows);

  const [{ lead: first }] = leads;
  for (const [lead, own] of groupBy(leads, (each) => each.lead.estimator)) {
    const ofRegion = new Set(own.map((each) => each.lead.rows.at(-1) as EstimateRow));
    const about = { lead, plain: "expansion", design: "two-phase", interval: options.interval };
    warnOfLeadingRows([...ofRegion], about, context.warn);
  }
  const isWorse = ({ lead, expansion }: ItemLead): boolean =>
    lead.estimator === "ratio" && lead.total.subsamplingVariance > expansion.total.subsamplingVariance;
  warnOfPoorRatio(
    leads.filter(isWorse).map(({ item }) => item.variable),
    "expansion",
    context.warn,
  );
  warnOfThinAreas(rows, context.warn);

  const labels = items.flatMap(({ isLabel, variable }) => (isLabel ? variable : []));
  const details = {
    summary: summarizeEstimate(leads, sample, options),
    recommended: first.estimator,
    ...(leads.some(({ lead }) => lead.estimator !== first.estimator) && {
      recommendedByVariable: Object.fromEntries(
        leads.map(({ item, lead }) => [item.variable, lead.estimator]),
      ),
    }),
    strata: summarizeStrata(strata),
    emptySegments: phase.sampledSegments - phase.listedSegments,
    degreesOfFreedom: degreesOfFreedom(sample),
    ...(labels.length > 0 && { labels }),
  };
  return { rows, details, flags: flagsOfEstimate };
}

function warnOfIgnoredColumns({ table }: Tracts, options: EstimateOptions, warn: Warn): void {
  const { segment, stratum, area, y, x, subsampled = markColumn } = options;
  // Tracts are often numbered within their segments, so their names repeat.
  const tractNames = table.columnNames.filter((column) => /tract/i.test(column));
  const remedies = {
    strata: (column: string) =>
      `If tracts were subsampled by it, give --stratum ${column}. If segments were drawn by it, estimate each of its strata on its own, and add the totals and variances.`,
    weights: (column: string) =>
      `This job needs a simple random sample of segments. Otherwise give the subsampled tracts to estimate stratified, with --weight ${column} and --cluster.`,
    clusters: (column: string) => `If those were the units of the first phase, give --segment ${column}.`,
  };
  const used = [segment, stratum, area, ...y, x, subsampled, ...tractNames];
  warnOfIgnoredDesign(table, { used, strata: table.labels(stratum).codes, remedies }, warn);
}

/** The estimators to run, in the table's order. */
function estimatorsFor({
  estimator: asked,
  x,
  area,
  segment,
  statistic,
}: EstimateOptions): TwoPhaseEstimator[] {
  if (area && statistic === "mean" && (segment || asked?.includes("ratio")))
    throw usageError(
      "statistic",
      `mean goes with --area only for expansion from points, with no --segment. Leave it out, for each area's total.`,
    );
  const refusal = (name: TwoPhaseEstimator): AreaframeError | undefined =>
    twoPhaseEstimators[name].needs === "x" && x === undefined
      ? usageError("estimator", `${name} needs a first-phase value. Name one with --x.`)
      : undefined;
  const chosen = chooseEstimators(twoPhaseEstimators, { asked, refusal });
  return namesOf(twoPhaseEstimators).filter((name) => chosen.includes(name));
}

/** The ratio is to the region's x, which a label or an area need not follow. So for those it must be named. */
function suits(
  name: TwoPhaseEstimator,
  { isLabel }: Item,
  { estimator: asked, area }: EstimateOptions,
): boolean {
  if (twoPhaseEstimators[name].of === "x") return false;
  return name !== "ratio" || asked !== undefined || (!isLabel && area === undefined);
}
