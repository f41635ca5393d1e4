/** With `--design`: every label's point, stratum and place from the design, and the maps only where they are needed. */

import { AreaframeError, isUnmapped, listOf } from "@areaframe/base";
import { longitudeLatitude } from "@areaframe/geo/crs";
import { pixelsAt } from "@areaframe/geo/points";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import { classesAtPoints } from "../land/at-points.ts";
import type { Legend } from "../land/classes.ts";
import { readLegend } from "../land/legend.ts";
import type { LandMap } from "../land/map.ts";
import { bordersMap } from "../point-design/borders.ts";
import {
  checkStrata,
  drawnBoundaries,
  hasDrawnMap,
  hasOtherTiles,
  openDrawnMap,
  otherReading,
  recalled,
} from "../point-design/drawn-land.ts";
import { type NamedDesign, readDesign } from "../point-design/read-design.ts";
import { strataOfClasses } from "../point-design/strata.ts";
import { readZones, type Zones } from "../shared/zones.ts";
import { countLand } from "./count-land.ts";
import type { Inputs } from "./inputs.ts";
import { joinToDesign } from "./join-design.ts";
import { pointsOf, rowsIn, withFields } from "./label-rows.ts";
import type { EstimateOptions } from "./options.ts";
import { grouped, inUnit, type MappedAreas } from "./read-frame.ts";
import { openJudgedMap, readCounties } from "./read-maps.ts";
import { readRows } from "./read-rows.ts";

/** Boundaries that were saved in another format or system may hold a few other pixels. */
const otherPixels = 0.001;

function areasOf(name: string, mapped: NamedDesign["mapped"], options: EstimateOptions): MappedAreas {
  return {
    file: name,
    names: mapped.map((own) => own.class),
    classNames: new Map(),
    areas: inUnit(
      mapped.map(({ hectares }) => hectares),
      options,
    ),
    pixels: mapped.map(({ pixels }) => pixels),
    unit: options.unit ?? "hectares",
  };
}

/** The group that the draw made of each class, whether or not its map had that class. */
function groupingOf({ classes }: NamedDesign, legend: Legend): (name: string) => string {
  const known = new Map<string, string>();
  return (name) => {
    if (!classes || !/^-?\d+$/.test(name)) return name;
    if (!known.has(name)) known.set(name, strataOfClasses(classes, legend, [name])[0].name);
    return known.get(name) as string;
  };
}

/** Whether --raster is the map that the points were drawn from. Undefined if the design does not say. */
async function isDrawnRaster(
  design: NamedDesign,
  areas: Zones | undefined,
  options: EstimateOptions,
  context: JobContext,
): Promise<boolean | undefined> {
  if (otherReading(design, options)) return false;
  return (
    (await hasDrawnMap(design, context, "raster")) && !(await hasOtherTiles(design, context, "raster", areas))
  );
}

/** The map that the points were drawn from: given, or found where the draw read it. */
async function drawnMap(
  design: NamedDesign,
  isRaster: boolean,
  options: EstimateOptions,
  context: JobContext,
): Promise<LandMap> {
  if (options.strataRaster !== undefined) return openDrawnMap(design, context, "strataRaster");
  if (isRaster) return openDrawnMap(design, context, "raster");
  const found = await recalled(design, context, "strataRaster", design.map.paths);
  if (found && (await hasDrawnMap(design, found, "strataRaster")) !== false)
    return openDrawnMap(design, found, "strataRaster");
  const other =
    options.raster === undefined
      ? ""
      : " --raster is another map: its SHA-256, or how it is read, is not the design's.";
  const message = `--area-id needs the map that ${design.name} was drawn from, to find each area's land in each stratum.${other} Give ${listOf(design.map.paths)}, as it was then, as --strata-raster.`;
  throw new AreaframeError("usage", message, { option: "strataRaster" });
}

/** The boundaries that hold the sampled land and no more, if there are any and they can be had. */
async function regionOf(
  design: NamedDesign,
  areas: Zones | undefined,
  options: EstimateOptions,
  context: JobContext,
): Promise<Zones | undefined> {
  if (options.areaId) return areas;
  if (!areas && options.raster === undefined) return undefined;
  const region = await drawnBoundaries(design, context, areas);
  if (!areas || region === areas) return region;
  const land = design.areas
    ? `is not ${design.areas.path}, within which ${design.name} was drawn`
    : `has no use, as ${design.name} was drawn from the whole map`;
  throw usageError("areas", `${land}. Leave it out, or add --area-id for the estimates of each area.`);
}

function inCountiesOf(counted: MappedAreas, names: readonly string[]): MappedAreas["inCounties"] {
  return counted.inCounties?.map((amounts) => names.map((name) => amounts[counted.names.indexOf(name)] ?? 0));
}

export async function readDesigned(options: EstimateOptions, context: JobContext): Promise<Inputs> {
  const design = await readDesign(context);
  if (options.interval === "textbook" && design.rounds.some(({ steered }) => steered))
    context.warn(
      "textbook-after-steering",
      `${design.name} has rounds that were sized from the labels before them. The textbook interval then holds far less often than it says. Leave out --interval textbook.`,
    );
  const { files: joined, joinedBy } = await joinToDesign(
    await readRows(options, context, "if-any"),
    design,
    context.warn,
  );
  const points = pointsOf(rowsIn(joined), longitudeLatitude);
  const areas = options.areas === undefined ? undefined : await readZones(context, "areas", options.areaId);
  const hasRaster = options.raster !== undefined;
  const isDrawn = hasRaster && (await isDrawnRaster(design, areas, options, context));
  const judged = hasRaster && !isDrawn ? await openJudgedMap(context, options) : undefined;
  const named =
    judged?.legend ?? (options.legend === undefined ? [] : await readLegend(context, [], options));
  const drawnNames = new Map(Object.entries(design.legend));
  const legend = new Map([...drawnNames, ...named]);
  const groupOf = groupingOf(design, drawnNames);
  const region = await regionOf(design, areas, options, context);

  const own = grouped(areasOf(design.name, design.mapped, options), groupOf);
  const unmapped = design.mapped.filter((land) => isUnmapped(land.class));
  const ofBorders = [...design.strata.map((land) => ({ ...land, class: land.stratum })), ...unmapped];
  const strata = design.borders ? areasOf(design.name, ofBorders, options) : own;
  let counties: Awaited<ReturnType<typeof readCounties>> | undefined;
  if (areas && options.areaId) {
    const map = await drawnMap(design, isDrawn !== false, options, context);
    const { columns, rows } = await pixelsAt(map, points, context.warn);
    const placed = withFields(joined, (_, i) => ({ pixel: [columns[i], rows[i]] }));
    counties = await readCounties(placed, areas, map, options, context);
    const count = (from: LandMap): Promise<MappedAreas> =>
      countLand(from, { areas, isWhole: !design.areas }, options, context);
    const ofClasses = grouped(await count(map), groupOf);
    const zones = design.borders && (await bordersMap(map, design.borders, context));
    const ofStrata = zones
      ? grouped(await count(zones), (value) => zones.legend.get(value) ?? value)
      : ofClasses;
    const pixels = design.strata.map(({ stratum }) => ({
      stratum,
      pixels: ofStrata.pixels?.[ofStrata.names.indexOf(stratum)] ?? 0,
    }));
    checkStrata(design, pixels, design.areas ? "areas" : "strataRaster", design.areas ? otherPixels : 0);
    own.inCounties = inCountiesOf(ofClasses, own.names);
    strata.inCounties = inCountiesOf(ofStrata, strata.names);
  } else if (options.strataRaster !== undefined) await openDrawnMap(design, context, "strataRaster");

  const files = counties?.files ?? joined;
  const classes = judged && !options.map ? await classesAtPoints(context, judged, points) : undefined;
  const isOwnMap = !judged && !options.map;
  const canCount = judged && !options.continuous && (region || !design.areas);
  const counted = canCount
    ? await countLand(judged, { areas: region, isWhole: !design.areas }, options, context)
    : undefined;
  return {
    sources: { strataAreClasses: isOwnMap && !design.borders },
    strata,
    mapped: isOwnMap ? own : counted && grouped(counted, groupOf),
    classNames: legend,
    ...counties,
    files: classes ? withFields(files, (_, i) => ({ map: classes[i] })) : files,
    drawn: { design, joinedBy, isOwnMap, groupOf },
  };
}
