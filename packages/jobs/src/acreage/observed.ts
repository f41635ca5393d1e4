/** Segments that were only partly observed. */
import { AreaframeError, quote } from "@areaframe/base";
import { sumBy } from "@areaframe/core/statistics";
import { unitsPerHectare } from "../land/table.ts";
import type { Zones } from "../shared/zones.ts";
import type { AcreageOptions } from "./options.ts";

/** A segment's area may be measured in more than one way, and rounded. */
const nearlyWhole = 0.995;

/** Whether an area is larger than its segment, by more than such measurements differ. */
export function exceedsSegment(area: number, size: number): boolean {
  return area > 1.05 * size;
}

/** Each segment's whole area as the enumerator knew it: that on a drawn sheet, or else its polygon's. */
export function statedSizes(
  { table, ids }: Zones,
  sizes: Float64Array,
  isDrawn: boolean,
  { unit }: AcreageOptions,
): Float64Array {
  if (!isDrawn || !table.has("hectares")) return sizes;
  const hectares = table.optionalNumbers("hectares");
  return sumBy(ids.codes, sizes.length, (row) => hectares[row] * unitsPerHectare[unit]).map(
    (size, i) => size || sizes[i],
  );
}

/** The share of each segment that was observed; NaN where none was. */
export function observedShares(
  observed: Float64Array,
  sizes: Float64Array,
  { name, ids }: Zones,
  options: AcreageOptions,
): Float64Array {
  const column = options.observed as string;
  const shares = observed.map((area, i) => area / sizes[i]);
  const refuse = (segment: number, problem: string): void => {
    if (segment < 0) return;
    const message = `${name}, segment ${quote(ids.names[segment])}: ${quote(column)} ${problem}`;
    throw new AreaframeError("input", message, { file: name, column, value: ids.names[segment] });
  };
  const inUnit = `Give the area that was observed, in ${options.unit}, and not a share or a percentage.`;
  refuse(
    observed.findIndex((area, i) => exceedsSegment(area, sizes[i])),
    `is larger than the segment. ${inUnit}`,
  );
  if (!shares.some((share) => share > 0.9))
    refuse(0, `is under nine tenths of the segment, here and in every other. ${inUnit}`);
  if (!options.dropMissing)
    refuse(
      shares.indexOf(0),
      "is zero, so the segment has no report. Leave such segments out with --drop-missing.",
    );
  return shares.map((share) => (share >= nearlyWhole ? 1 : share || Number.NaN));
}
