import type { CountRow } from "@areaframe/base";
import { isUnmapped } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { ZoneCounts } from "./count-zones.ts";

export interface RowLabels {
  zones: readonly string[];
  strata?: readonly string[];
  /** The classes to list in every cell, in ascending order. Without them, those that the cell holds. */
  classes?: readonly string[];
  classNames: ReadonlyMap<string, string>;
}

/** The number of rows that `countRows` gives. */
export function rowCountOf({ classes: names, crossings }: ZoneCounts, { zones, classes }: RowLabels): number {
  const crossing = crossings.cells;
  const emptyZones = zones.length - new Set(crossing.zones[0]).size;
  if (!classes) return crossing.classes.length + emptyZones;
  const unmapped = crossing.classes.reduce((count, place) => count + Number(isUnmapped(names[place])), 0);
  return (crossing.zones[0].length + emptyZones) * classes.length + unmapped;
}

/** The rows of the cells, zone by zone. A zone that holds no pixel is listed with zeros. */
export function countRows({ classes: names, crossings }: ZoneCounts, labels: RowLabels): CountRow[] {
  const { zones, starts, classes, pixels, hectares } = crossings.cells;
  const rows: CountRow[] = [];
  let totals = { totalPixels: 0, totalHectares: 0 };
  const add = (zone: string, stratum: string | null, name: string, entry = -1): void => {
    const row: CountRow = {
      zone,
      stratum,
      class: name,
      pixels: entry < 0 ? 0 : pixels[entry],
      hectares: entry < 0 ? 0 : hectares[entry],
    };
    if (labels.classNames.size) row.className = labels.classNames.get(name) ?? null;
    rows.push(labels.classes ? Object.assign(row, totals) : row);
  };
  const entryOfClass = new Int32Array(names.length);
  const placeOf = new Map(names.map((name, place) => [name, place]));
  const asked = labels.classes?.map((name) => ({ name, place: placeOf.get(name) ?? -1 }));
  let cell = 0;
  for (const [index, zone] of labels.zones.entries()) {
    totals = { totalPixels: 0, totalHectares: 0 };
    if (zones[0][cell] !== index) for (const name of labels.classes ?? ["nodata"]) add(zone, null, name);
    for (; zones[0][cell] === index; cell++) {
      const stratum = labels.strata?.[zones[1][cell]] ?? null;
      const [start, end] = [starts[cell], starts[cell + 1]];
      if (asked) {
        totals = {
          totalPixels: sum(pixels.subarray(start, end)),
          totalHectares: sum(hectares.subarray(start, end)),
        };
        for (let entry = start; entry < end; entry++) entryOfClass[classes[entry]] = entry + 1;
        // What earlier cells left in `entryOfClass` lies before this cell's start.
        for (const { name, place } of asked)
          add(zone, stratum, name, place >= 0 && entryOfClass[place] > start ? entryOfClass[place] - 1 : -1);
      }
      for (let entry = start; entry < end; entry++)
        if (!asked || isUnmapped(names[classes[entry]])) add(zone, stratum, names[classes[entry]], entry);
    }
  }
  return rows;
}
