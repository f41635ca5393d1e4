import { isUnmapped } from "@areaframe/base";
import { finiteOrNull, sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import type { Legend } from "../land/classes.ts";
import type { DesignPoint } from "../point-design/design.ts";
import { checkStrata } from "../point-design/drawn-land.ts";
import { type NamedDesign, readDesign } from "../point-design/read-design.ts";
import { warnOfGround, warnOfPlan, warnOfRequest } from "./flags.ts";
import { type Ground, openGround } from "./ground.ts";
import type { DrawPointsOptions } from "./options.ts";
import { type Plan, planPoints, strataOf } from "./plan.ts";
import { countGround, type Mapped, type Scan, scanMap } from "./read-map.ts";
import { checkPointCount, type Request, readRequest } from "./read-request.ts";
import { recordDesign } from "./record-design.ts";
import type { BlindPointRow, ClassPlan, DrawPointsDetails, PointRow } from "./results.ts";
import { selectPoints } from "./select.ts";
import { summarize } from "./summary.ts";

/** To keep more candidates than this of every class takes much memory, so the classes are counted first. */
const manyCandidates = 5000;

function classPlans({ strata, counts, errors }: Plan, names: Legend, isTopUp: boolean): ClassPlan[] {
  return strata.map(({ name, classes, pixels, area, accuracy, drawn }, h) => ({
    class: name,
    className: (String(classes) === name && names.get(name)) || null,
    pixels,
    hectares: area,
    n: counts[h],
    ...(isTopUp && { added: counts[h] - drawn }),
    expectedAccuracy: accuracy,
    accuracySe: finiteOrNull(errors.usersAccuracy[h]),
    areaSe: finiteOrNull(errors.area[h]),
  }));
}

/** Plans before the pass where the classes' areas are known by then, and otherwise after it. */
async function planAndScan(
  ground: Ground,
  request: Request,
  earlier: NamedDesign | undefined,
  { threads }: DrawPointsOptions,
  context: JobContext,
): Promise<{ plan: Plan; scan: Scan }> {
  const planFor = (mapped: Mapped): Plan => {
    const plan = planPoints(request, strataOf(ground, mapped, request, earlier));
    checkPointCount(sum(plan.counts), context.limits.rows);
    return plan;
  };
  const isLarge = request.mostInClass > manyCandidates;
  const known = earlier?.mapped ?? (isLarge ? await countGround(ground, threads, context) : undefined);
  const ahead = known && planFor(known);
  const mostByClass = (ahead?.strata ?? []).flatMap(({ classes }, h) =>
    classes.map((value): [number, number] => [Number(value), ahead?.counts[h] ?? 0]),
  );
  const lottery = { seed: ground.seed, mostInClass: ahead ? 0 : request.mostInClass, mostByClass };
  const scan = await scanMap(ground, lottery, threads, context);
  if (earlier) {
    const counted = strataOf(ground, scan.mapped, request).map(({ name, pixels }) => ({
      stratum: name,
      pixels,
    }));
    checkStrata(earlier, counted, ground.areas ? "areas" : "raster");
  }
  return { plan: ahead ?? planFor(scan.mapped), scan };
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
  const { plan, scan } = await planAndScan(ground, request, earlier, options, context);
  const points = await selectPoints(ground, scan, plan, earlier, warn);

  warnOfRequest(request, plan, warn);
  warnOfPlan(request, plan, warn);
  warnOfGround(ground, scan, points, warn);
  const added = points.slice(earlier?.points.length);
  const rows = added.map((point) => rowOf(point, ground.blind));
  const details: DrawPointsDetails = {
    classes: classPlans(plan, ground.map.legend, earlier !== undefined),
    overallSe: finiteOrNull(plan.errors.overallAccuracy),
    allocation: plan.wanted === undefined ? null : request.allocation,
    unseenHectares: sum(scan.mapped.map((own) => (isUnmapped(own.class) ? own.hectares : 0))),
    raster: scan.raster,
  };
  const draw = { ground, mapped: scan.mapped, plan, points, earlier };
  const design = context.skipsDigests ? undefined : await recordDesign(draw, rows, details, options, context);
  return {
    rows,
    details: { summary: summarize(details, draw, options), ...details, ...(design && { design }) },
    shapes: async () => added.map(({ lon, lat }) => ({ type: "Point", coordinates: [lon, lat] })),
  };
}
