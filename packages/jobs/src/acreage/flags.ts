/** Faults in the survey and the polygons that would make the estimates wrong without a sign. */

import {
  AreaframeError,
  aboutAreas,
  formatFixed,
  formatNumber,
  formatPercent,
  isUnmapped,
  listOf,
  quote,
  type Warn,
} from "@areaframe/base";
import { ratioOfSums, sum } from "@areaframe/core/statistics";
import type { Overlap, ZoneCounts } from "../land/count.ts";
import { warnOfOverlaps } from "../land/zone-warnings.ts";
import type { Zones } from "../shared/zones.ts";
import type { NamedValues } from "../small-area/survey.ts";
import type { Crop } from "./crops.ts";
import { groundOf, type Land } from "./land.ts";
import { exceedsSegment } from "./observed.ts";
import type { AcreageOptions } from "./options.ts";
import { featuresNamed, type Reports } from "./read-sample.ts";

/** Areas and strata must divide the land. Slivers along borders get a warning, and more is refused. */
export function checkOverlaps(
  layer: Zones,
  overlaps: Overlap[],
  kind: "zones" | "strata",
  hectares: number,
  warn: Warn,
): void {
  const between = overlaps.filter(({ zones }) => zones[0] !== zones[1]);
  const share = sum(between.map((overlap) => overlap.hectares)) / hectares;
  if (share > 0.01) {
    const names = between[0].zones.map((zone) => layer.ids.names[zone]);
    const message = `${layer.name}: ${formatPercent(share)} of the land lies in two polygons, most of all in ${listOf(names)}, and would count twice. Give polygons that do not overlap.`;
    const error = new AreaframeError("input", message, { file: layer.name, value: names[0] });
    throw kind === "zones" ? aboutAreas(names, error) : error;
  }
  warnOfOverlaps(layer, overlaps, kind, warn);
}

export function checkClasses({ classes: found }: ZoneCounts, classes: readonly string[], warn: Warn): void {
  const present = new Set(found);
  const absent = classes.filter((value) => !present.has(value));
  if (absent.length === 0) return;
  const problem = `The map has no pixel of class ${listOf(absent)} in these areas.`;
  if (absent.length < classes.length) {
    warn("class-absent", problem);
    return;
  }
  const known = found.filter((name) => !isUnmapped(name));
  const remedy = known.length
    ? `Choose --classes from ${listOf(known, 20)}.`
    : "It has no data there at all.";
  throw new AreaframeError("input", `${problem} ${remedy}`, { option: "classes", value: absent[0] });
}

/** Every reported segment must hold pixels, and lie in a cell. */
export function checkPlaces(
  land: Land,
  reports: Reports,
  { rule, strata }: AcreageOptions,
  warn: Warn,
): void {
  const { file, segments, features } = reports;
  const where = (passes: (segment: number) => boolean): number[] =>
    [...segments.keys()].filter((i) => passes(segments[i]));
  const refuse = (which: number[], problem: string): void => {
    if (which.length)
      throw new AreaframeError("input", `${file}, ${featuresNamed(reports, which)}: ${problem}`, {
        file,
        row: features[which[0]],
      });
  };
  const note = (code: string, which: number[], problem: string): void => {
    if (which.length) warn(code, `${file}, ${featuresNamed(reports, which)}: ${problem}`);
  };
  const region = strata === undefined ? "the areas" : "the areas and strata";
  const empty = where((segment) => land.segmentPixels[segment] === 0);
  refuse(
    empty.filter((i) => reports.size[i] === 0),
    "the segment has no polygon. Add its boundary, or remove it.",
  );
  refuse(empty, "the segment holds no pixel centre. Use --rule coverage.");
  refuse(
    where((segment) => land.segments.area[segment] < 0),
    `the segment lies outside ${region}. Remove it, or add the land that it samples.`,
  );
  note(
    "segments-partly-outside",
    where((segment) => land.segmentShareOutside[segment] > 0.25),
    `over a quarter of the segment lies outside ${region}. Its whole report was used.`,
  );
  if (rule === "center") {
    note(
      "small-segments",
      where((segment) => land.segmentPixels[segment] < 25),
      "the segment holds under 25 pixels. --rule coverage would measure it better.",
    );
  }
}

/** Reports are confidential, so the warning says where, and never how much. */
export function warnOfLargeReports(reports: Reports, { unit }: AcreageOptions, warn: Warn): void {
  for (const { name, values } of reports.y) {
    const tooLarge = [...values.keys()].filter((i) => exceedsSegment(values[i], reports.size[i]));
    if (tooLarge.length === 0) continue;
    const remedy = unit === "hectares" ? "If it is in acres, give --unit acres." : "Check the reports.";
    warn(
      "report-exceeds-segment",
      `${reports.file}, ${featuresNamed(reports, tooLarge)}: ${quote(name)} is larger than the segment. ${remedy}`,
    );
  }
}

/**
 * Reports in another unit betray themselves beside the map. Variables that share classes may each be
 * a part of what is mapped, so they are too small only if the sum of all, `sharing`, is.
 */
export function warnOfScale(
  { name, values }: NamedValues,
  sharing: NamedValues[],
  mapped: Float64Array,
  { unit }: AcreageOptions,
  warn: Warn,
): void {
  const ratio = ratioOfSums(values, mapped);
  const together = ratioOfSums(
    sharing.map((variable) => sum(variable.values)),
    mapped,
  );
  if (!Number.isFinite(ratio) || ratio === 0 || (together >= 0.55 && ratio <= 1.8)) return;
  const other = unit === "acres" ? "hectares" : "acres";
  const hint =
    ratio > 1 === (unit === "hectares")
      ? `If it is in ${other}, give --unit ${other}.`
      : `It must be in ${unit}.`;
  warn(
    "reports-far-from-map",
    `${quote(name)} is ${formatFixed(ratio, 2)} times what the map shows in the same segments. ${hint} Check --classes too.`,
  );
}

export function warnOfLand(
  lands: Land[],
  crops: Crop[],
  unseenInSegments: number,
  unit: string,
  warn: Warn,
): void {
  const [{ cells, unstratified }] = lands;
  const ground = sum(groundOf(cells));
  if (unstratified.ground > 1e-6 * ground) {
    const mapped = lands.map(
      (land, j) =>
        `${formatNumber(land.unstratified.mapped, 3)} of ${crops.length > 1 ? quote(crops[j].variables[0]) : "the crop"}`,
    );
    const amounts = `${formatNumber(unstratified.ground, 3)} ${unit} of the areas, where the map shows ${mapped.join(" and ")}`;
    warn(
      "outside-strata",
      `No stratum covers ${amounts}. That land is left out of the estimates and the pixel count.`,
    );
  }
  const unseen = sum(cells.unseen) / ground;
  if (Math.max(unseen, unseenInSegments) >= 0.0005) {
    const shares = `${formatPercent(unseen)} of the region and ${formatPercent(unseenInSegments)} of the segments' ground`;
    warn(
      "partly-unseen",
      `${shares} are under cloud or off the map. That land counts as its stratum's mapped share of the crop.`,
    );
  }
}
