/** Each segment's stratum. */
import { formatNumber, printable } from "@areaframe/base";
import type { Piece } from "@areaframe/geo/grid";
import type { Zones } from "../shared/zones.ts";
import type { Measure } from "./measures.ts";
import type { FrameDetails } from "./results.ts";

export interface FrameStrata {
  stratifiedBy?: string;
  /** Those that no segment has are listed too. The last is for segments that fit no other. */
  meanings: FrameDetails["stratumMeanings"];
  codes: Int32Array;
}

/** A share that rounding leaves just below a break is at it. */
export function reaches(share: number, least: number): boolean {
  return share >= least - 1e-12 * Math.abs(least);
}

export function strataByBreaks(
  breaks: readonly number[],
  guide: Measure,
  amounts: Float64Array,
  seen: Float64Array,
): FrameStrata {
  const [what, shown] = guide.classes
    ? [`the share of ${printable(guide.name)}`, breaks.map((share) => `${formatNumber(100 * share)}%`)]
    : ["the map's mean", breaks.map((mean) => formatNumber(mean, 6))];
  const ranges = [
    `under ${shown[0]}`,
    ...shown.map((from, i) => (i + 1 < shown.length ? `${from} to ${shown[i + 1]}` : `${from} or more`)),
  ];
  return {
    stratifiedBy: what,
    meanings: [
      ...ranges.map((range, h) => ({ stratum: String(h + 1), meaning: range })),
      { stratum: "unseen", meaning: "no data" },
    ],
    codes: Int32Array.from(amounts, (amount, segment) =>
      seen[segment] > 0
        ? breaks.findLastIndex((least) => reaches(amount / seen[segment], least)) + 1
        : ranges.length,
    ),
  };
}

export function strataByPolygons({ ids: { names } }: Zones, segments: readonly Piece[]): FrameStrata {
  let rest = "unstratified";
  while (names.includes(rest)) rest += "_";
  return {
    meanings: [
      ...names.map((stratum) => ({ stratum, meaning: null })),
      { stratum: rest, meaning: "in no polygon" },
    ],
    codes: Int32Array.from(segments, ({ stratum }) => (stratum < 0 ? names.length : stratum)),
  };
}
