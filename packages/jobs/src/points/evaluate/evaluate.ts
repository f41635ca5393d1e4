import type { AreaAverage, EvaluateRow } from "@areaframe/base";
import { gridSize, type MapAccuracyEstimator } from "@areaframe/core/map-accuracy";
import {
  allocatePoints,
  type KnownLand,
  leastPoints,
  pointsForMargin,
  trueAreas,
} from "@areaframe/core/point-plan";
import { evaluateFlags, evaluateRow, type Performance } from "@areaframe/core/simulation";
import { averageOverAreas } from "@areaframe/core/small-area";
import { finiteOrNull, sum } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import { simulate } from "../../framework/simulate.ts";
import { openMap } from "../../land/map.ts";
import { borderRules } from "../../point-design/borders.ts";
import { countClasses } from "../../point-design/mapped.ts";
import { zoneOutlines } from "../../shared/zones.ts";
import { classesOf, type LandClass } from "../classes.ts";
import { warnOfRequest } from "../flags.ts";
import { drawnFrom, openGround } from "../ground.ts";
import { countsForTotal } from "../margins.ts";
import type { EvaluatePointsOptions } from "../options.ts";
import { type Plan, planPoints } from "../plan.ts";
import { checkPointCount, type Request, readRequest } from "../read-request.ts";
import type { ClassTrial, EvaluatePointsDetails } from "../results.ts";
import { strataOf } from "../strata.ts";
import { checkTruth, readKnownLand, truthOf } from "./read-truth.ts";
import { summarizeTrial } from "./summary.ts";
import { task } from "./task.ts";

/** The plain design is proportional, with this many points in the class at the least. */
const plainInClass = 100;
const countyEstimators: MapAccuracyEstimator[] = ["beta-binomial", "direct"];

function plainCounts(classes: readonly LandClass[], wanted: readonly string[], total: number): number[] {
  const each = Math.floor(Math.min(plainInClass, total / 2 / wanted.length));
  const least = classes.map(({ name, pixels }) =>
    Math.min(pixels, Math.max(2, wanted.includes(name) ? each : 0)),
  );
  return allocatePoints(
    Math.min(Math.max(total, sum(least)), sum(classes.map(({ pixels }) => pixels))),
    classes,
    "proportional",
    least,
  );
}

/** The design's points at another total: shared as its plan would share them. */
function countsAt({ strata, counts, goals }: Plan, { minimum }: Request, total: number): number[] {
  const least = strata.map(({ pixels }, h) =>
    Math.min(pixels, counts[h], minimum ?? (goals.length ? leastPoints : 2)),
  );
  const most = sum(strata.map(({ pixels }, h) => (counts[h] ? pixels : 0)));
  const within = Math.min(Math.max(total, sum(least)), most);
  if (goals.length === 1) return countsForTotal(goals[0], within, least, strata);
  return counts.map((n, h) =>
    Math.min(strata[h].pixels, Math.max(least[h], Math.round((n * within) / sum(counts)))),
  );
}

/** The land with its strata numbered as the plan's, which lacks those that have no pixel. */
function inPlanOrder(land: KnownLand, rules: readonly { name: string }[], { strata }: Plan): KnownLand {
  const places = rules.map((rule) => strata.findIndex(({ name }) => name === rule.name));
  return { ...land, stratum: land.stratum.map((rule) => places[rule]) };
}

export async function run(
  options: EvaluatePointsOptions,
  context: JobContext,
): Promise<Outcome<EvaluateRow, EvaluatePointsDetails>> {
  const { threads, confidence, seed, replicates } = options;
  const ground = await openGround(options, undefined, context);
  const { borders } = ground;
  const request = readRequest(options, ground, undefined, context.limits.rows);
  const counted = await countClasses(drawnFrom(ground), ground.areas, threads, context);
  const classes = classesOf(ground, borders?.mapped ?? counted, request.accuracies);
  const plan = planPoints(request, strataOf(ground, counted, request), classes, ground);
  checkPointCount(sum(plan.counts), context.limits.rows);
  warnOfRequest(request, plan, context.warn);

  const truth = truthOf(await openMap(context, "truth", {}), classes, ground, options);
  const counties = options.areaId === undefined ? undefined : ground.areas;
  const ofClasses = classes.map((own) => ({ rule: `map in (${own.classes.join(", ")})` }));
  const known = await readKnownLand(ofClasses, ground, truth, counties, threads, context);
  checkTruth(known, truth, context);
  const rules = borders && borderRules(borders.layout);
  const land = rules
    ? inPlanOrder((await readKnownLand(rules, ground, truth, counties, threads, context)).land, rules, plan)
    : known.land;

  const names = counties?.ids.names ?? [];
  const total = sum(plan.counts);
  const wanted = plan.goals.map(({ name }) => name);
  const plain = plainCounts(classes, wanted, total);
  const estimators = counties ? countyEstimators : [];
  const designs = [
    { land, points: plan.counts, estimators },
    { land: known.land, points: plain, estimators: [] },
  ];
  const rehearsal = {
    designs,
    classCount: classes.length + 1,
    countyCount: names.length,
    classes: [...classes.keys()],
    confidence,
  };
  const stepsPerReplicate =
    2 * total + classes.length * (500 + (names.length * plan.strata.length * gridSize) / 4);
  const performances = await simulate(context, task, rehearsal, { replicates, seed, stepsPerReplicate });

  const perClass = 1 + estimators.length * names.length;
  const judged = classes.map(({ name }, k) => {
    const own = performances.slice(k * perClass, (k + 1) * perClass);
    return judge(name, own, performances[classes.length * perClass + k], names, estimators);
  });
  const trials = classes.map(({ name, classes: values, area }, k): ClassTrial => {
    const [truthArea] = trueAreas(land, k, 0);
    const [margin, plainMargin] = [
      performances[k * perClass],
      performances[classes.length * perClass + k],
    ].map(({ width }) => finiteOrNull(width / 2 / truthArea));
    const goal = plan.goals.find((own) => own.name === name);
    const target = goal && truthArea > 0 ? (goal.target ?? margin) : null;
    const needs = (own: KnownLand, pointsFor: (size: number) => number[]): number | null =>
      (target !== null &&
        pointsForMargin(own, pointsFor, {
          k,
          target: target * truthArea,
          confidence,
          seed,
          most: request.mostPoints,
        })) ||
      null;
    return {
      class: name,
      className: (String(values) === name && ground.map.legend.get(name)) || null,
      mappedHectares: area,
      margin,
      plainMargin,
      target,
      pointsNeeded: needs(land, (size) => countsAt(plan, request, size)),
      plainPointsNeeded: needs(known.land, (size) => plainCounts(classes, [name], size)),
    };
  });
  const rows = judged.flatMap((own) => own.rows);
  const details: EvaluatePointsDetails = {
    baseline: counties ? "the plain design (in an area, of direct)" : "the plain design",
    samples: replicates,
    points: total,
    classes: trials,
    strata: plan.strata.map(({ name, area }, h) => ({
      stratum: name,
      size: area,
      n: plan.counts[h],
      weight: area / plan.counts[h] || 0,
    })),
    ...(counties && {
      averages: judged.flatMap((own) => own.averages),
      outlines: await zoneOutlines(counties, context),
    }),
  };
  const recommended = estimators[0] ?? "stratified";
  return {
    rows,
    details: { summary: summarizeTrial(rows, details, options), recommended, ...details },
    flags: evaluateFlags,
  };
}

/** One class's rows: each county estimator's counties and region, then the design's region and the plain design's. */
function judge(
  variable: string,
  [region, ...inCounties]: Performance[],
  plain: Performance,
  areas: readonly string[],
  estimators: readonly MapAccuracyEstimator[],
): { rows: EvaluateRow[]; averages: AreaAverage[] } {
  const rowOf = (
    estimator: string,
    performance: Performance,
    baseline: Performance,
    area?: string,
  ): EvaluateRow =>
    evaluateRow({
      variable,
      area,
      estimator,
      truth: performance.truth,
      performance,
      baselineMse: baseline.mse,
    });
  const direct = inCounties.slice(estimators.indexOf("direct") * areas.length);
  const byEstimator = estimators.map((name, e) =>
    areas.map((area, i) => rowOf(name, inCounties[e * areas.length + i], direct[i], area)),
  );
  return {
    rows: [
      ...byEstimator.flatMap((rows, e) => [...rows, rowOf(estimators[e], region, plain)]),
      rowOf("stratified", region, plain),
      rowOf("plain", plain, plain),
    ],
    averages: byEstimator.map((rows) => averageOverAreas(rows, region)),
  };
}
