/** The flags and warnings of `average`. */
import { listOf, type Warn } from "@areaframe/base";
import type { Means } from "@areaframe/geo/zonal";
import type { ZoneCounts } from "../count/count-zones.ts";

type Tile = ZoneCounts["tiles"][number];

export const averageFlags = {
  "no-data": "No pixel here has data, so there is no mean.",
  "partly-unseen": "Over a tenth of this ground has no data or lies off the raster. The mean is of the rest.",
};

export function flagsOf(hectares: number, unseenHectares: number): (keyof typeof averageFlags)[] {
  if (hectares === 0) return ["no-data"];
  return unseenHectares > 0.1 * (hectares + unseenHectares) ? ["partly-unseen"] : [];
}

/** Samples that programs write for missing data, and that are seldom a real amount. */
const usualMarks = [
  -99_999,
  -32_768,
  -32_767,
  -9999,
  -999,
  32_767,
  65_535,
  -(2 ** 31),
  2 ** 31 - 1,
  2 ** 32 - 1,
];
/** Samples beyond this are marks too, such as the largest Float32. */
const hugeSample = 1e30;

/** The sample behind a value, if it looks like a mark of missing data. */
function markBehind(value: number, { band, nodata, scale, offset }: Tile): number | undefined {
  const sample = (value - offset) / scale;
  if (Math.abs(sample) > hugeSample) return sample;
  const marks = band.bits === 8 && nodata.length === 0 ? [255, -128] : usualMarks;
  return marks.find((mark) => mark * scale + offset === value);
}

/** The least and greatest value in any cell. With no data, the first is the greater. */
export function extremesOf(crossings: Means[]): [least: number, greatest: number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const { minima, maxima } of crossings) {
    for (const value of minima) if (value < least) least = value;
    for (const value of maxima) if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

/** Warns of values that were left out, or that perhaps should have been. */
export function warnOfValues(
  { tiles, hasInfinite }: Pick<ZoneCounts, "tiles" | "hasInfinite">,
  crossings: Means[],
  warn: Warn,
): void {
  const name = tiles.length > 1 ? "The raster" : tiles[0].band.file.name;
  if (hasInfinite)
    warn(
      "infinite-values",
      `${name} holds infinite values in or near the zones. They were taken as no data.`,
    );
  const units = new Set(tiles.flatMap(({ unit }) => unit ?? []));
  if (units.size > 1)
    warn(
      "units-differ",
      `The raster's tiles name different units, ${listOf([...units])}, and their values were averaged together. Convert them to one.`,
    );
  const [least, greatest] = extremesOf(crossings);
  for (const value of least <= greatest ? [least, greatest] : []) {
    const mark = tiles.map((tile) => markBehind(value, tile)).find((sample) => sample !== undefined);
    if (mark === undefined) continue;
    const message = `${name} holds ${mark}, which often marks missing data, but is not named as such, so it was averaged. If it is a mark, give --nodata=${mark}.`;
    warn("suspect-nodata", message);
  }
}
