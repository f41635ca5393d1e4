import type { AveragedCells } from "../land/average.ts";
import type { RowLabels } from "../land/rows.ts";
import { flagsOf } from "./flags.ts";
import type { AverageRow } from "./results.ts";

/** A row for each cell, zone by zone. A zone that holds no pixel is listed with no mean. */
export function averageRows(cells: AveragedCells, labels: RowLabels): AverageRow[] {
  const rowOf = (zone: string, cell: number): AverageRow => {
    const [pixels = 0, hectares = 0, unseenHectares = 0] = [
      cells.pixels[cell],
      cells.hectares[cell],
      cells.unseenHectares[cell],
    ];
    return {
      zone,
      stratum: labels.strata?.[cells.zones[1][cell]] ?? null,
      pixels,
      hectares,
      mean: pixels > 0 ? cells.means[cell] : null,
      minimum: pixels > 0 ? cells.minima[cell] : null,
      maximum: pixels > 0 ? cells.maxima[cell] : null,
      unseenHectares,
      flags: flagsOf(hectares, unseenHectares),
    };
  };
  const rows: AverageRow[] = [];
  let cell = 0;
  for (const [index, zone] of labels.zones.entries()) {
    if (cells.zones[0][cell] !== index) rows.push(rowOf(zone, -1));
    for (; cells.zones[0][cell] === index; cell++) rows.push(rowOf(zone, cell));
  }
  return rows;
}
