import { isUnmapped } from "@areaframe/base";
import { relativeMargin } from "@areaframe/core/point-plan";
import { finiteOrNull, sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { farStratumOf } from "../point-design/borders.ts";
import type { DesignPoint } from "../point-design/design.ts";
import { checkStrata } from "../point-design/drawn-land.ts";
import type { Mapped } from "../point-design/mapped.ts";
import { type NamedDesign, readDesign } from "../point-design/read-design.ts";
import { classesOf } from "./classes.ts";
import { warnOfGround, warnOfPlan, warnOfRequest } from "./flags.ts";
import { drawnFrom, type Ground, openGround } from "./ground.ts";
import { isMet } from "./margins.ts";
import type { DrawPointsOptions } from "./options.ts";
import { type Plan, planPoints } from "./plan.ts";
import type { Evidence } from "./read-labels.ts";
import { type Scan, scanMap } from "./read-map.ts";
import { checkPointCount, type Request, readRequest } from "./read-request.ts";
import { recordDesign } from "./record-design.ts";
import type { BlindPointRow, ClassPlan, DrawPointsDetails, MarginPlan, PointRow } from "./results.ts";
import { selectPoints } from "./select.ts";
import { countedIn, strataOf } from "./strata.ts";
import { summarize } from "./summary.ts";

/** To keep more candidates than this of every class takes much memory. A plan that needs more gets a second pass. */
const usualCandidates = 5000;

function classPlans(
  { strata, counts, errors, goals }: Plan,
  { map, borders }: Ground,
  isTopUp: boolean,
): ClassPlan[] {
  const farName = (stratum: string): string | undefined =>
    [...map.legend].find(([value]) => farStratumOf(value) === stratum)?.[1];
  return strata.map(({ name, classes, pixels, area, accuracy, drawn }, h) => ({
    class: name,
    className: (borders ? farName(name) : String(classes) === name && map.legend.get(name)) || null,
    pixels,
    hectares: area,
    n: counts[h],
    ...(isTopUp && { added: counts[h] - drawn }),
    expectedAccuracy: borders ? null : accuracy,
    accuracySe: finiteOrNull(errors.usersAccuracy[h]),
    areaSe: finiteOrNull(errors.area[h]),
    ...(goals.length > 0 && { expectedShare: goals[0].shares[h] }),
  }));
}

function marginPlans({ goals, strata, counts }: Plan, { map }: Ground, evidence?: Evidence): MarginPlan[] {
  // Points that were drawn and never labelled give no information.
  const useful = strata.map(({ name, drawn }, h) => counts[h] - drawn + (evidence?.points(name) ?? drawn));
  return goals.map((goal) => ({
    class: goal.name,
    className: map.legend.get(goal.name) ?? null,
    target: goal.target ?? null,
    expected: finiteOrNull(relativeMargin(goal, useful)),
    ...(goal.found && {
      estimate: goal.found.estimate,
      margin: finiteOrNull(goal.found.margin),
      isMet: isMet(goal),
    }),
  }));
}

/** Keeps just the candidates that a plan needs, where it is known before the pass. */
async function planAndScan(
  ground: Ground,
  request: Request,
  { earlier, evidence }: { earlier?: NamedDesign; evidence?: Evidence },
  threads: number | undefined,
  context: JobContext,
): Promise<{ plan: Plan; scan: Scan }> {
  const planFor = (counted: Mapped): Plan => {
    const classes = classesOf(ground, ground.borders?.mapped ?? counted, request.accuracies);
    const plan = planPoints(request, strataOf(ground, counted, request, earlier), classes, ground, evidence);
    checkPointCount(sum(plan.counts), context.limits.rows);
    return plan;
  };
  const scanFor = (plan?: Plan): Promise<Scan> => {
    const mostByClass = (plan?.strata ?? []).flatMap(({ classes }, h) =>
      classes.map((value): [number, number] => [Number(value), plan?.counts[h] ?? 0]),
    );
    const mostInClass = plan ? 0 : Math.min(request.mostInClass, usualCandidates);
    return scanMap(
      drawnFrom(ground),
      ground.areas,
      { seed: ground.seed, mostInClass, mostByClass },
      threads,
      context,
    );
  };
  if (!earlier) {
    const scan = await scanFor();
    const plan = planFor(scan.mapped);
    return { plan, scan: plan.counts.some((n) => n > usualCandidates) ? await scanFor(plan) : scan };
  }
  const plan = planFor(countedIn(earlier, ground));
  const scan = await scanFor(plan);
  const counted = strataOf(ground, scan.mapped, request).map(({ name, pixels }) => ({
    stratum: name,
    pixels,
  }));
  checkStrata(earlier, counted, ground.areas ? "areas" : "raster");
  return { plan, scan };
}

function rowOf({ id, lon, lat, stratum, weight }: DesignPoint, blind: boolean): PointRow | BlindPointRow {
  return blind ? { PLOTID: id, LAT: lat, LON: lon } : { point: String(id), lon, lat, stratum, weight };
}

export async function run(
  options: DrawPointsOptions,
  context: JobContext,
): Promise<Outcome<PointRow | BlindPointRow, DrawPointsDetails>> {
  const { warn } = context;
  const earlier = options.design === undefined ? undefined : await readDesign(context);
  const ground = await openGround(options, earlier, context);
  const request = readRequest(options, ground, earlier, context.limits.rows);
  const evidence =
    options.sample === undefined
      ? undefined
      : await (await import("./read-labels.ts")).readEvidence(options, context);
  const { plan, scan } = await planAndScan(ground, request, { earlier, evidence }, options.threads, context);
  const points = await selectPoints(ground, scan, plan, earlier, context);

  warnOfRequest(request, plan, warn);
  warnOfPlan(request, plan, warn);
  warnOfGround(ground, scan, points, warn);
  const added = points.slice(earlier?.points.length);
  const rows = added.map((point) => rowOf(point, ground.blind));
  const details: DrawPointsDetails = {
    classes: classPlans(plan, ground, earlier !== undefined),
    ...(plan.goals.length > 0 && { margins: marginPlans(plan, ground, evidence) }),
    overallSe: finiteOrNull(plan.errors.overallAccuracy),
    allocation:
      plan.wanted === undefined || (ground.borders && !request.isAllocated) ? null : request.allocation,
    unseenHectares: sum(scan.mapped.map((own) => (isUnmapped(own.class) ? own.hectares : 0))),
    raster: scan.raster,
  };
  const draw = { ground, mapped: ground.borders?.mapped ?? scan.mapped, plan, points, earlier };
  const design = context.skipsDigests ? undefined : await recordDesign(draw, rows, details, options, context);
  return {
    rows,
    details: { summary: summarize(details, draw, options), ...details, ...(design && { design }) },
    shapes: async () => added.map(({ lon, lat }) => ({ type: "Point", coordinates: [lon, lat] })),
  };
}
