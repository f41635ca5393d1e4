/** The warnings and refusals of `frame`. */
import {
  AreaframeError,
  aboutAreas,
  countOf,
  formatPercent,
  listOf,
  quote,
  type Warn,
} from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { Segments } from "@areaframe/geo/grid";
import { ha } from "../land/table.ts";
import { strataNamed } from "../shared/strata.ts";
import type { Amounts, CountedPieces } from "./count-pieces.ts";
import type { Measure } from "./measures.ts";
import type { FrameOptions } from "./options.ts";
import type { Land } from "./read-land.ts";
import type { FrameStrata } from "./strata.ts";

/** Less than this much of a pixel is what rounding or reprojection left between two borders. */
const sliver = 0.01;

/** Whether ground lies in two areas or two strata. A little gets a warning, and more is refused. */
export function checkOverlaps(land: Land, { counts, hectares }: CountedPieces, warn: Warn): boolean {
  let found = false;
  for (const kind of ["areas", "strata"] as const) {
    const between = counts.overlaps[kind].filter(
      ({ zones, pixels }) => zones[0] !== zones[1] && pixels > sliver,
    );
    const layer = land[kind];
    if (!layer || between.length === 0) continue;
    found = true;
    const shared = sum(between.map((overlap) => overlap.hectares));
    const names = between[0].zones.map((zone) => layer.ids.names[zone]);
    const areas = kind === "areas" ? names : [];
    const where = `in two ${kind}, most of all in ${listOf(names)}`;
    if (shared > 0.01 * sum(hectares)) {
      const message = `${layer.name}: ${formatPercent(shared / sum(hectares))} of the land lies ${where}. Give polygons that do not overlap.`;
      throw aboutAreas(areas, new AreaframeError("input", message, { file: layer.name, value: names[0] }));
    }
    warn(
      kind === "areas" ? "zones-overlap" : "strata-overlap",
      `${layer.name}: ${ha(shared)} lie ${where}. That ground is counted once, in the one that the file lists first.`,
      areas,
    );
  }
  return found;
}

export function warnOfAbsentClasses(
  { counts }: CountedPieces,
  measures: readonly Measure[],
  map: string,
  warn: Warn,
): void {
  const wanted = new Set(measures.flatMap(({ classes }) => classes?.(counts.classes) ?? []));
  const absent = [...wanted].filter((name) => !counts.classes.includes(name));
  if (absent.length)
    warn(
      "class-absent",
      `${map} has no pixel of class ${listOf(absent)} in these areas. Run count to list its classes.`,
    );
}

export function warnOfUnseen({ hectares, unseen }: Amounts, raster: "raster" | "truth", warn: Warn): void {
  const share = sum(unseen) / sum(hectares);
  if (share < 0.0005) return;
  const [code, map, effect] =
    raster === "truth"
      ? [
          "truth-partly-unseen",
          "--truth",
          "It adds nothing to the true_ columns, so their totals fall short.",
        ]
      : [
          "partly-unseen",
          "the map",
          "It stays in the frame, as unseenHectares, and adds nothing to the mapped_ columns.",
        ];
  warn(
    code,
    `${ha(sum(unseen))} (${formatPercent(share)}) of the land is under cloud or off ${map}. ${effect}`,
  );
}

export function warnOfSegments(
  { areas, strata }: Land,
  { pieces, hectares, counts }: CountedPieces,
  { list, ofPiece, sharedSquares }: Segments,
  { rule, segmentSize }: FrameOptions,
  warn: Warn,
): void {
  const withSegments = new Set(list.map(({ area }) => area));
  const empty = areas.ids.names.filter((_, area) => !withSegments.has(area));
  if (empty.length) {
    const remedy = rule === "center" ? " For polygons smaller than a pixel, use --rule coverage." : "";
    warn(
      "empty-zones",
      `${listOf(empty)} of ${areas.name} ${empty.length > 1 ? "hold" : "holds"} no pixel, and so no segment.${remedy}`,
      empty,
    );
  }
  const small = list.filter(({ size }) => size < 0.499);
  if (small.length) {
    const names = [...new Set(small.map(({ area }) => areas.ids.names[area]))];
    warn(
      "undersized-segments",
      `${countOf(small.length, "segment")} of under half the size ${small.length > 1 ? "are each" : "is"} all the land of an area${strata ? ", or of a stratum in it" : ""}, in ${listOf(names)}.`,
      names,
    );
  }
  const moved = sum(hectares.filter((_, piece) => pieces[piece].stratum !== list[ofPiece[piece]].stratum));
  if (moved > 1e-4 * segmentSize) {
    warn(
      "slivers-joined",
      `${ha(moved)} are slivers of a stratum of ${strata?.name}, or of land in none. They joined the nearest segments of their areas, and took those segments' strata.`,
    );
  }
  if (sharedSquares) {
    warn(
      "shared-squares",
      `${countOf(sharedSquares, "segment")} ${sharedSquares > 1 ? "share" : "shares"} a row and col with another, as the borders are finer than the squares. Only the adaptive design needs them to differ: for it, give a smaller --segment-size${strata ? ", or leave out --strata" : ""}.`,
    );
  }
  const pixels = (segmentSize * sum(counts.tables.cells.pixels)) / sum(hectares);
  const holdsWholePixels =
    counts.raster.pixelHectares !== null &&
    Math.abs(Math.sqrt(pixels) - Math.round(Math.sqrt(pixels))) < 1e-6;
  if (rule === "center" && pixels < 25 && !holdsWholePixels)
    warn(
      "small-segments",
      "A segment holds under 25 pixels, so its hectares are rough. --rule coverage would measure it better.",
    );
}

export function warnOfStrata({ meanings, codes }: FrameStrata, { breaks }: FrameOptions, warn: Warn): void {
  const present = new Set(codes);
  const last = meanings.length - 1;
  const empty = meanings.filter((_, h) => h < last && !present.has(h)).map(({ stratum }) => stratum);
  if (breaks && empty.length)
    warn("empty-strata", `No segment falls in ${strataNamed(empty)}. Check --breaks.`);
  if (breaks || !present.has(last)) return;
  const count = countOf(codes.filter((code) => code === last).length, "segment");
  warn(
    "outside-strata",
    `No polygon of --strata covers ${count}. Such segments are kept, in the stratum ${quote(meanings[last].stratum)}.`,
  );
}
