import { countOf, formatNumber, formatPercent, formatToError, printable } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { AveragedCells } from "../land/average.ts";
import { extremesOf } from "../land/average.ts";
import { ha } from "../land/table.ts";

/** `zoneCount` is absent for the whole raster. */
export function summarize(cells: AveragedCells, zoneCount?: number, unit?: string): string[] {
  const place = zoneCount === undefined ? "the whole raster" : countOf(zoneCount, "zone");
  const [seen, unseen] = [sum(cells.hectares), sum(cells.unseenHectares)];
  if (seen === 0) return [`No pixel with data lies in ${place}.`];
  const [least, greatest] = extremesOf([cells]);
  const mean = sum(cells.hectares.map((hectares, cell) => hectares && (hectares / seen) * cells.means[cell]));
  const shown = (value: number): string =>
    greatest > least ? formatToError(value, (greatest - least) / 100) : formatNumber(value);
  return [
    `The mean is ${shown(mean)}${unit ? ` ${printable(unit)}` : ""} over ${ha(seen)} in ${place}, with values from ${shown(least)} to ${shown(greatest)}.`,
    ...(unseen > 0
      ? [
          `${ha(unseen)} (${formatPercent(unseen / (seen + unseen))}) have no data or lie off the raster, and are left out.`,
        ]
      : []),
  ];
}
