import { finiteOrNull, sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import type { Legend } from "../land/classes.ts";
import { openMap } from "../land/map.ts";
import { warnOfGround, warnOfPlan, warnOfRequest } from "./flags.ts";
import type { DrawPointsOptions } from "./options.ts";
import { type Plan, planPoints } from "./plan.ts";
import { scanMap } from "./read-map.ts";
import { checkPointCount, readRequest } from "./read-request.ts";
import type { BlindPointRow, ClassPlan, DrawPointsDetails, PointRow } from "./results.ts";
import { selectPoints } from "./select.ts";
import { summarize } from "./summary.ts";
import { task } from "./task.ts";

function classPlans({ strata, counts, errors }: Plan, names: Legend): ClassPlan[] {
  return strata.map(({ value, pixels, area, accuracy }, h) => ({
    class: String(value),
    className: names.get(String(value)) ?? null,
    pixels,
    hectares: area,
    n: counts[h],
    expectedAccuracy: accuracy,
    accuracySe: finiteOrNull(errors.usersAccuracy[h]),
    areaSe: finiteOrNull(errors.area[h]),
  }));
}

export async function run(
  options: DrawPointsOptions,
  context: JobContext,
): Promise<Outcome<PointRow | BlindPointRow, DrawPointsDetails>> {
  const map = await openMap(context, "raster", { ...options, task: task.name });
  const request = readRequest(options, map.legend, context.limits.rows);
  const seed = context.seed();
  const scan = await scanMap(map, options, context, { seed, mostInClass: request.mostInClass });

  const plan = planPoints(request, scan.classes);
  checkPointCount(sum(plan.counts), context.limits.rows);
  const points = await selectPoints(scan, plan, seed, context.warn);

  warnOfRequest(request, plan, context.warn);
  warnOfPlan(request, plan, context.warn);
  warnOfGround(scan, points, context.warn);
  const details: DrawPointsDetails = {
    classes: classPlans(plan, map.legend),
    overallSe: finiteOrNull(plan.errors.overallAccuracy),
    allocation: plan.wanted === undefined ? null : request.allocation,
    unseenHectares: scan.nodata + scan.outside,
    raster: scan.raster,
  };
  return {
    rows: options.blind
      ? points.map(({ point, lat, lon }) => ({ PLOTID: Number(point), LAT: lat, LON: lon }))
      : points,
    details: { summary: summarize(details, plan, options, seed), ...details },
    shapes: async () => points.map(({ lon, lat }) => ({ type: "Point", coordinates: [lon, lat] })),
  };
}
