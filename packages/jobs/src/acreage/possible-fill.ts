/** A class that covers much of an area and none of the sample, as a fill value that the map does not tag would. */
import { isUnmapped, listOf, type Warn } from "@areaframe/base";
import { sum, sumBy } from "@areaframe/core/statistics";
import { countZones, type ZoneCounts } from "../count/count-zones.ts";
import type { JobContext } from "../framework/context.ts";
import { selectFeatures } from "../shared/select-features.ts";
import type { Zones } from "../shared/zones.ts";
import type { LandCounts } from "./land.ts";
import type { AcreageOptions } from "./options.ts";

/** The share of an area from which such a class would move its estimate by more than most standard errors. */
const largeShare = 0.1;
/** The values that programs fill with. Any other class is more likely a lake or a city, unless it is the most of an area. */
const usualFills = ["0", "255", "-128", "-9999", "-32768", "65535"];
/** Those of them that the quick count of a map of bytes must keep apart. */
export const byteFills = [0, 255];
const mostOfArea = 0.5;

function warnOfClasses(
  { classes: names, crossings: { cells } }: Pick<ZoneCounts, "classes" | "crossings">,
  passed: ReadonlySet<string>,
  areaNames: readonly string[],
  warn: Warn,
): void {
  const totals = new Float64Array(areaNames.length);
  const unsampled = new Map<number, Map<number, number>>();
  cells.zones[0].forEach((area, cell) => {
    for (let entry = cells.starts[cell]; entry < cells.starts[cell + 1]; entry++) {
      const place = cells.classes[entry];
      totals[area] += cells.hectares[entry];
      if (passed.has(names[place]) || isUnmapped(names[place])) continue;
      const byArea = unsampled.get(place) ?? new Map<number, number>();
      unsampled.set(place, byArea.set(area, (byArea.get(area) ?? 0) + cells.hectares[entry]));
    }
  });
  for (const [place, byArea] of unsampled) {
    const value = names[place];
    const least = usualFills.includes(value) ? largeShare : mostOfArea;
    const shares = Array.from(byArea, ([area, hectares]) => ({ area, share: hectares / totals[area] }))
      .filter(({ share }) => share >= least)
      .sort((a, b) => b.share - a.share);
    if (shares.length === 0) continue;
    const covered = shares.map(({ area }) => areaNames[area]);
    const message = `Class ${value} is in no segment, but covers up to ${Math.round(100 * shares[0].share)}% of ${listOf(covered)}. It was taken as mapped land without the crop. If it fills ground that was not mapped, the estimates there are too low: add --nodata ${value}.`;
    warn("possible-fill", message, covered);
  }
}

/** The areas that are mostly "other", and have under half the region's share of the crops, as one that is half hidden would. */
function doubtfulAreas(
  { classes: names, crossings: { cells } }: LandCounts,
  crops: number[],
  areaCount: number,
): boolean[] {
  const hectaresOf = (passes: (name: string) => boolean): Float64Array => {
    const isIncluded = names.map(passes);
    return sumBy(cells.zones[0], areaCount, (cell) => {
      let total = 0;
      for (let entry = cells.starts[cell]; entry < cells.starts[cell + 1]; entry++)
        if (isIncluded[cells.classes[entry]]) total += cells.hectares[entry];
      return total;
    });
  };
  const seen = hectaresOf((name) => !isUnmapped(name));
  const other = hectaresOf((name) => name === "other");
  const crop = hectaresOf((name) => crops.includes(Number(name)));
  const usual = sum(crop) / sum(seen);
  return Array.from(
    seen,
    (land, area) => other[area] >= mostOfArea * land && crop[area] < mostOfArea * usual * land,
  );
}

/** The quick count joins most classes as "other", so doubtful areas are counted again, class by class. */
export async function warnOfPossibleFills(
  counts: LandCounts,
  areas: Zones,
  crops: number[],
  options: AcreageOptions,
  context: JobContext,
): Promise<void> {
  const { names, codes } = areas.ids;
  const passed = new Set([
    "other",
    ...Array.from(counts.crossings.segments.classes, (place) => counts.classes[place]),
  ]);
  warnOfClasses(counts, passed, names, context.warn);
  const isDoubtful = doubtfulAreas(counts, crops, names.length);
  const features = [...codes.keys()].filter((feature) => isDoubtful[codes[feature]]);
  if (features.length === 0) return;
  const ids = { names, codes: Int32Array.from(features, (feature) => codes[feature]) };
  const layers = { areas: { ...areas, polygons: selectFeatures(areas.polygons, features), ids } };
  const detailed = await countZones(context, options, { layers, crossings: { cells: ["areas"] } });
  warnOfClasses(detailed, new Set([...passed, ...byteFills.map(String)]), names, context.warn);
}
