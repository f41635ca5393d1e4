/** A class that covers much of an area and none of the sample, as a fill value that the map does not tag would. */
import { isUnmapped, listOf, type Warn } from "@areaframe/base";
import type { LandCounts } from "./land.ts";

/** The share of an area from which such a class would move its estimate by more than most standard errors. */
const largeShare = 0.1;
/** The values that programs fill with. Any other class is more likely a lake or a city, unless it is the most of an area. */
const usualFills = ["0", "255", "-128", "-9999", "-32768", "65535"];
const mostOfArea = 0.5;

export function warnOfUnsampledClasses(
  { classes: names, crossings: { cells, segments } }: LandCounts,
  areaNames: readonly string[],
  warn: Warn,
): void {
  const sampled = new Set(segments.classes);
  const totals = new Float64Array(areaNames.length);
  const unsampled = new Map<number, Map<number, number>>();
  cells.zones[0].forEach((area, cell) => {
    for (let entry = cells.starts[cell]; entry < cells.starts[cell + 1]; entry++) {
      const place = cells.classes[entry];
      totals[area] += cells.hectares[entry];
      if (sampled.has(place) || isUnmapped(names[place])) continue;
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
    const message = `Class ${value} is in no segment, but covers up to ${Math.round(100 * shares[0].share)}% of ${listOf(shares.map(({ area }) => areaNames[area]))}. It was taken as mapped land without the crop. If it fills ground that was not mapped, the estimates there are too low: add --nodata ${value}.`;
    warn("class-unsampled", message);
  }
}
