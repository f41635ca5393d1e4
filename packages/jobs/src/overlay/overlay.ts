import { isUnmapped, type MadeFile } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { deriveMap, withCombinations } from "../land/derived.ts";
import { warnOfFills } from "../land/fills.ts";
import type { LandMap, Layer } from "../land/map.ts";
import { landRows } from "../land/rows.ts";
import { warnOfCounts } from "../land/zone-warnings.ts";
import { readZones, united } from "../shared/zones.ts";
import { colorAt, combinationName, renamed, restColor } from "./classes.ts";
import { warnOfEmptyRules, warnOfGaps } from "./flags.ts";
import { finishFile, startFile } from "./map-file.ts";
import type { OverlayOptions } from "./options.ts";
import { readLayers } from "./read-layers.ts";
import type { OverlayClass, OverlayDetails, OverlayRow } from "./results.ts";
import { scanMap } from "./scan.ts";
import { summarize } from "./summary.ts";

function valuesIn(combinations: number[][], layer: number): string[] {
  return [...new Set(combinations.map((values) => String(values[layer])))];
}

function describeLayers(layers: readonly Layer[], combinations: number[][]): OverlayDetails["layers"] {
  return layers.map(({ name, map: { legend } }, layer) => {
    const named = valuesIn(combinations, layer).filter((value) => legend.has(value));
    return { name, names: Object.fromEntries(named.map((value) => [value, legend.get(value) as string])) };
  });
}

function classesOf({ legend }: LandMap, lastRule?: string): OverlayClass[] {
  const takesRest = legend.size > 1 && lastRule?.trim() === legend.get(String(legend.size));
  return Array.from(legend, ([value, name], place) => ({
    class: value,
    name,
    color: takesRest && place === legend.size - 1 ? restColor : colorAt(place),
  }));
}

export async function run(
  options: OverlayOptions,
  context: JobContext,
): Promise<Outcome<OverlayRow, OverlayDetails>> {
  const { class: rules = [], areas, areaId } = options;
  const hasRules = rules.length > 0;
  const layers = await readLayers(options, context);
  const derived = await deriveMap(context, layers, rules, { isScaled: hasRules, showsGaps: true });
  const given = areas === undefined ? undefined : await readZones(context, "areas", areaId, true);
  const zones = given && areaId === undefined ? united(given) : given;
  // Combinations are numbered only once all are known, so their map takes a second pass.
  const early = hasRules && context.formats.includes("tif") ? startFile(context, derived) : undefined;
  const scan = await scanMap(context, derived, zones, early);

  const combinations = scan.combinations.sorted();
  const names = combinations.map((values) => combinationName(values, layers));
  const map = hasRules ? derived : withCombinations(derived, combinations, names);
  const ranks = new Map(combinations.map((values, place) => [values, place + 1]));
  const classOf = (value: number): number =>
    value > 0 ? (ranks.get(scan.combinations.found[value - 1]) ?? value) : 0;
  const found = { ...scan.crossings[0], names: scan.classes };
  const table = renamed(found, (name) =>
    isUnmapped(name) ? name : String(classOf(Number(name)) || "nodata"),
  );
  const labels = { zones: zones?.ids.names ?? ["all"], legend: map.legend };
  const rows: OverlayRow[] = landRows(table, labels, context.limits.rows).objects();
  for (const row of rows) {
    const values = combinations[Number(row.class) - 1];
    if (values)
      row.values = Object.fromEntries(layers.map(({ name }, layer) => [name, String(values[layer])]));
  }

  const overlaps = { zones: areaId === undefined ? [] : scan.overlaps[0], strata: [] };
  const counts = { ...scan, classes: table.names.filter(isUnmapped), tables: { cells: table }, overlaps };
  warnOfCounts(counts, { zones }, labels, undefined, context.warn);
  for (const [place, layer] of layers.entries())
    warnOfFills(layer.map, { classes: valuesIn(combinations, place) }, context.warn);
  warnOfEmptyRules(derived.legend, table.names, context.warn);
  warnOfGaps(found, layers, hasRules, context.warn);

  const classes = classesOf(map, rules.at(-1));
  const tif = async (): Promise<MadeFile> => {
    const file = early ?? startFile(context, map);
    if (!early) await scanMap(context, map, zones, file);
    return finishFile(context, map, file, classes);
  };
  return {
    rows,
    details: {
      summary: summarize(table, labels, layers, hasRules ? undefined : combinations),
      raster: scan.raster,
      layers: describeLayers(layers, combinations),
      classes,
      picture: scan.picture.details(classOf),
    },
    files: { tif },
  };
}
