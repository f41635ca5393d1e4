/** What a count shows to be amiss with its zones and classes. */

import { countOf, isUnmapped, listOf, quote, type Warn } from "@areaframe/base";
import type { BareZones } from "../shared/zones.ts";
import type { Overlap, ZoneCounts } from "./count.ts";
import { emptyZonesOf, type RowLabels } from "./rows.ts";
import { ha, type LandTable, sumBy } from "./table.ts";

/** Less than this much of a pixel is a sliver that rounding or reprojection left between two borders. */
const sliver = 1e-6;
/** A map with more classes than this in its zones is more likely of heights or reflectances. */
const manyClasses = 1000;

function sumOf(overlaps: Overlap[]): number {
  return overlaps.reduce((sum, { hectares }) => sum + hectares, 0);
}

/** Warns where the zones of a layer overlap, and where the polygons of one zone do. */
export function warnOfOverlaps(
  { name, ids }: BareZones,
  found: Overlap[],
  kind: "zones" | "strata",
  warn: Warn,
): void {
  const overlaps = found.filter(({ pixels }) => pixels > sliver);
  const between = overlaps.filter(({ zones }) => zones[0] !== zones[1]);
  const within = overlaps.filter(({ zones }) => zones[0] === zones[1]);
  if (between.length) {
    const [first, second] = between[0].zones.map((zone) => quote(ids.names[zone]));
    const message = `Some ${kind} in ${name} overlap, most of all ${first} and ${second}. Shared ground is counted in each, so their sum is ${ha(sumOf(between))} too large.`;
    warn(`${kind}-overlap`, message);
  }
  if (within.length) {
    const names = within.map(({ zones }) => ids.names[zones[0]]);
    const message = `${name}: polygons with the same identifier overlap by ${ha(sumOf(within))}, in ${listOf(names)}. That ground is counted once.`;
    warn("parts-overlap", message);
  }
}

/** The zones of the cells that pass a test and hold some of these classes, and their hectares. */
function gather(
  table: LandTable,
  labels: RowLabels,
  where: (name: string) => boolean,
  passes: (cell: number) => boolean = () => true,
): { zones: string[]; hectares: number } {
  const [pixels, ground] = [sumBy(table, { where, amount: "pixels" }), sumBy(table, { where })];
  const zones = new Set<number>();
  let hectares = 0;
  for (let cell = 0; cell < pixels.length; cell++) {
    if (!passes(cell) || pixels[cell] <= sliver) continue;
    zones.add(table.zones[0][cell]);
    hectares += ground[cell];
  }
  return { zones: Array.from(zones, (zone) => labels.zones[zone]), hectares };
}

export function warnOfCounts(
  counts: ZoneCounts<"zones" | "strata">,
  layers: Partial<Record<"zones" | "strata", BareZones>>,
  labels: RowLabels,
  rule: string | undefined,
  warn: Warn,
): void {
  for (const kind of ["zones", "strata"] as const)
    if (layers[kind]) warnOfOverlaps(layers[kind], counts.overlaps[kind], kind, warn);
  const { cells } = counts.tables;
  const empty = emptyZonesOf(cells, labels.zones.length).map((zone) => labels.zones[zone]);
  if (empty.length) {
    const [lack, remedy] =
      rule === "coverage"
        ? ["There is no area in", ""]
        : ["No pixel centre lies in", rule ? " For polygons smaller than a pixel, use --rule coverage." : ""];
    warn(
      "empty-zones",
      `${lack} ${countOf(empty.length, "zone")}, listed with 0: ${listOf(empty)}.${remedy}`,
    );
  }
  const outside = counts.classes.includes("outside")
    ? gather(cells, labels, (name) => name === "outside")
    : undefined;
  if (outside?.zones.length) {
    const message = `The map does not cover ${ha(outside.hectares)} of ${countOf(outside.zones.length, "zone")}: ${listOf(outside.zones)}. That ground has the class "outside".`;
    warn("outside-raster", message);
  }
  const beyond =
    labels.strata &&
    gather(
      cells,
      labels,
      () => true,
      (cell) => cells.zones[1][cell] < 0,
    );
  if (beyond?.zones.length) {
    const message = `No stratum covers ${ha(beyond.hectares)} of ${countOf(beyond.zones.length, "zone")}: ${listOf(beyond.zones)}. That ground is listed with an empty stratum.`;
    warn("outside-strata", message);
  }
  const mapped = new Set(counts.classes.filter((name) => !isUnmapped(name)));
  const absent = [...new Set(labels.classes?.flatMap(({ classes }) => classes))].filter(
    (name) => !mapped.has(name),
  );
  if (absent.length) {
    const found = mapped.size ? ` The classes found are ${listOf([...mapped], 20)}.` : "";
    warn("class-absent", `No zone has a pixel of class ${listOf(absent)}.${found}`);
  }
  if (mapped.size > manyClasses) {
    const message = `The zones hold ${countOf(mapped.size, "distinct value")}, and each was counted as a class. If the raster is continuous, classify it first.`;
    warn("many-classes", message);
  }
}
