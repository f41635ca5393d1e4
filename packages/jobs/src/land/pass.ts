/** One pass over a map: from it and layers of zones to a plan of their count, and from the plan to its totals. */

import { AreaframeError, countOf, type Warn } from "@areaframe/base";
import { groundAreaScale, squareMetresInHectare } from "@areaframe/geo/crs";
import { toWorld } from "@areaframe/geo/points";
import { quadrilaterals } from "@areaframe/geo/polygons";
import { pixelBoxesOf, type RasterMap } from "@areaframe/geo/raster";
import {
  type CountedPart,
  type CountPlan,
  type CountSetup,
  type Part,
  planCount,
  type Reading,
  type Rule,
  type ZonalCounts,
  ZonalTotals,
  type ZoneLayer,
} from "@areaframe/geo/zonal";
import type { JobContext } from "../framework/context.ts";
import type { Task } from "../framework/task.ts";
import type { BareZones } from "../shared/zones.ts";
import { warnOfSuspect } from "./fills.ts";
import type { LandMap, MapDetails } from "./map.ts";
import { missesMap, onMap } from "./on-map.ts";
import { withTilesOpen } from "./open-tiles.ts";

/** The limits on the pixels that all borders cross, and on the steps of overlaying polygons in one part. */
const mostCrossed = 4e9;
const mostOverlaySteps = 4e9;
/** How many of those make one step of `Limits.work`. */
const perStep = 4;
/** Overlays, and the tallies that they copy to each zone, are kept in memory, so they weigh more. */
const stepsPerOverlayStep = 3;
const stepsPerCopy = 10;
const simplifyRemedy = "Simplify the polygons, or leave out those that lie far from the map.";

/** Less work than decoding this many pixels is over before another thread could join in. */
const fewPixels = 3e7;
/** The pixels that are decoded in the time it takes to sweep one crossing of a border and a row. */
const pixelsPerCrossing = 50;
const pixelsPerStep = 100;

type PassedMap = Omit<LandMap, "legend">;

/** The ground that the map's files cover, as one zone. */
function wholeMap({ name, tiles, transform }: RasterMap): ZoneLayer {
  const corners = tiles.flatMap(({ left, top, right, bottom }) =>
    [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ].flatMap(([column, row]) => toWorld(transform, column, row)),
  );
  const polygons = quadrilaterals(Float64Array.from(corners));
  return { name, polygons, zoneOfFeature: new Int32Array(tiles.length) };
}

function checkPixels(context: JobContext, map: RasterMap, pixels: number): void {
  const most = context.limits.pixels ?? Infinity;
  if (pixels <= most) return;
  const message = `Counting would decode ${countOf(pixels, "pixel")} of ${map.name}, and the limit here is ${countOf(most, "pixel")}. Give fewer zones, or a smaller map.`;
  throw new AreaframeError("limit", message, { file: map.name });
}

function checkBorders(context: JobContext, crossed: number): void {
  if (crossed > mostCrossed) {
    const message = `The polygons' borders cross ${countOf(Math.ceil(crossed), "pixel")}, and the limit is ${countOf(mostCrossed, "pixel")}. Check their coordinate system. ${simplifyRemedy}`;
    throw new AreaframeError("limit", message);
  }
  context.spend(crossed / perStep, simplifyRemedy);
}

/** What to count. An undefined layer is the whole map; a crossing lists places in `layers`. */
export interface CountRequest {
  layers: readonly (BareZones | undefined)[];
  crossings: number[][];
  rule: Rule;
  reading?: Reading;
  threads?: number;
  /** For a crossing, the values that it tells apart, if it keeps the others together. */
  keepsApart?: readonly (((value: number) => boolean) | undefined)[];
}

/**
 * The task that counts each part. It may do more in the same pass, with `extra` to go by, and `collect` to receive it
 * before the tallies are added up.
 */
export interface Pass<Extra, Output extends CountedPart> {
  task: Task<{ setup: CountSetup; mostSteps: number } & Extra, Part, Output>;
  extra: Extra | ((plan: CountPlan) => Extra);
  label: string;
  collect?(output: Output): void;
}

async function runPlan<Extra, Output extends CountedPart>(
  context: JobContext,
  map: PassedMap,
  plan: CountPlan,
  pass: Pass<Extra, Output>,
  { threads, keepsApart }: CountRequest,
  warn: Warn,
): Promise<ZonalCounts> {
  const total = plan.pixels.reduce((sum, pixels) => sum + pixels, 0);
  const { layers = [], stepsPerPixel = 0 } = map.derived ?? {};
  const decoded = total * Math.max(1, layers.length);
  checkPixels(context, map, decoded);
  context.spend(total * stepsPerPixel, "Give fewer rules, or smaller layers that are on one grid.");
  const extra = pass.extra instanceof Function ? pass.extra(plan) : pass.extra;
  const work = decoded + pixelsPerStep * total * stepsPerPixel + pixelsPerCrossing * plan.shapes.rowsCrossed;
  const overlayRemedy = `Give polygons that are simpler or overlap less${plan.setup.rule === "coverage" ? ", or use --rule center" : ""}.`;
  const totals = new ZonalTotals(
    plan,
    map.name,
    (copies) => context.spend(copies * stepsPerCopy, overlayRemedy),
    keepsApart,
  );
  const mostSteps = Math.min(mostOverlaySteps, (context.limits.work ?? Infinity) / stepsPerOverlayStep);
  let [done, fetched] = [0, 0];
  await context.runParts({
    task: pass.task,
    shared: { setup: plan.setup, mostSteps, ...extra },
    parts: plan.parts,
    threads: threads ?? (work < fewPixels ? 1 : undefined),
    collect(part, index) {
      context.spend(part.steps * stepsPerOverlayStep, overlayRemedy);
      if (part.steps > mostSteps) {
        const message = `Overlaying the polygons passed the limit of ${countOf(mostSteps, "step")}. ${overlayRemedy}`;
        throw new AreaframeError("limit", message);
      }
      for (const [layer, value] of part.fills ?? []) warnOfSuspect(layers[layer].map, value, warn);
      pass.collect?.(part);
      totals.add(part);
      done += plan.pixels[index];
      fetched += part.fetched ?? 0;
      // The bytes to come are taken to be in proportion to the pixels.
      const inBytes = fetched > 0 &&
        done > 0 && { done: fetched, total: Math.round(fetched * (total / done)), unit: "bytes" };
      if (total > 0) context.progress({ label: pass.label, done, total, unit: "pixels", ...inBytes });
    },
  });
  return totals.finish();
}

/** Counts the crossings in one pass over the map. A layer that misses the map altogether is an error. */
export async function passOver<Extra, Output extends CountedPart>(
  context: JobContext,
  given: PassedMap,
  request: CountRequest,
  pass: Pass<Extra, Output>,
  warn: Warn,
): Promise<ZonalCounts & MapDetails> {
  const { layers, crossings, rule, reading } = request;
  const moved = await Promise.all(
    layers.map((zones) => (zones ? onMap(zones, given, warn) : wholeMap(given))),
  );
  const counted = [...new Set(crossings.map(([first]) => moved[first].polygons))];
  const map = await withTilesOpen(context, given, () => pixelBoxesOf(counted, given.transform, rule), warn);
  const scale = await groundAreaScale(map.crs);
  const plan = planCount(
    map,
    moved,
    crossings,
    rule,
    scale,
    (crossed) => checkBorders(context, crossed),
    reading,
  );
  for (const [layer, zones] of layers.entries())
    if (zones && !plan.meetsMap[layer]) throw missesMap(zones, moved[layer], map);
  const counts = await runPlan(context, map, plan, pass, request, warn);
  for (const [index, [layer]] of crossings.entries()) {
    const { classes, zones } = counts.crossings[index];
    const first = layers[layer];
    const isAllOutside = classes.every((place) => counts.classes[place] === "outside");
    // A zone with no pixel at all may lie on the map, between the centres.
    if (first && isAllOutside && new Set(zones[0]).size === first.ids.names.length)
      throw missesMap(first, moved[layer], map);
  }
  const pixelHectares = plan.pixelArea === undefined ? null : plan.pixelArea / squareMetresInHectare;
  return { ...counts, raster: { width: map.width, height: map.height, crs: map.crs.name, pixelHectares } };
}
