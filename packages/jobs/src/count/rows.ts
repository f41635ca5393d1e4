import {
  AreaframeError,
  batchRows,
  type CountRow,
  countOf,
  isUnmapped,
  type RowBatch,
} from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { Crossing, ZoneCounts } from "./count-zones.ts";

export interface RowLabels {
  zones: readonly string[];
  strata?: readonly string[];
  /** The classes to list in every cell, in ascending order. Without them, those that the cell holds. */
  classes?: readonly string[];
  classNames: ReadonlyMap<string, string>;
}

/** The zones, of `count`, that hold no pixel. */
export function emptyZonesOf({ zones: [zoneOfCell] }: Crossing, count: number): number[] {
  const empty: number[] = [];
  for (let zone = 0, cell = 0; zone < count; zone++) {
    if (zoneOfCell[cell] !== zone) empty.push(zone);
    while (cell < zoneOfCell.length && zoneOfCell[cell] === zone) cell++;
  }
  return empty;
}

/** The number of rows that `countRows` gives. */
export function rowCountOf({ classes: names, crossings }: ZoneCounts, { zones, classes }: RowLabels): number {
  const crossing = crossings.cells;
  const emptyZones = emptyZonesOf(crossing, zones.length).length;
  if (!classes) return crossing.classes.length + emptyZones;
  const unmappedOf = names.map((name) => Number(isUnmapped(name)));
  const unmapped = crossing.classes.reduce((count, place) => count + unmappedOf[place], 0);
  return (crossing.zones[0].length + emptyZones) * classes.length + unmapped;
}

/** Fills columns with the rows of the cells, zone by zone. A zone that holds no pixel is listed with zeros. */
class RowColumns {
  length = 0;
  /** The classes that were met, and then any others that a row may name. */
  readonly names: string[];
  readonly titles?: (string | null)[];
  readonly zones: Int32Array;
  readonly strata: Int32Array;
  readonly classes: Int32Array;
  readonly pixels: Float64Array;
  readonly hectares: Float64Array;
  readonly totalPixels: Float64Array;
  readonly totalHectares: Float64Array;
  private readonly crossing: Crossing;
  private readonly labels: RowLabels;
  /** Places in `names`: of the classes that were asked for, and of those that an empty zone lists. */
  private readonly asked?: number[];
  private readonly ofEmptyZone: number[];
  private readonly isUnmapped: boolean[];
  private readonly entryOfClass: Int32Array;
  private nextZone = 0;
  private nextCell = 0;

  constructor(counts: ZoneCounts, labels: RowLabels) {
    const listed = labels.classes ?? ["nodata"];
    this.crossing = counts.crossings.cells;
    this.labels = labels;
    this.names = [...new Set([...counts.classes, ...listed])];
    if (labels.classNames.size) this.titles = this.names.map((name) => labels.classNames.get(name) ?? null);
    const placeOf = new Map(this.names.map((name, place) => [name, place]));
    this.ofEmptyZone = listed.map((name) => placeOf.get(name) as number);
    this.asked = labels.classes && this.ofEmptyZone;
    this.isUnmapped = this.names.map(isUnmapped);
    this.entryOfClass = new Int32Array(this.names.length);
    const room = batchRows + this.names.length + listed.length;
    [this.zones, this.strata, this.classes] = [0, 1, 2].map(() => new Int32Array(room));
    [this.pixels, this.hectares, this.totalPixels, this.totalHectares] = [0, 1, 2, 3].map(
      () => new Float64Array(room),
    );
  }

  /** Replaces the rows with those of the next whole cells, and says whether there were any. */
  refill(): boolean {
    const [zoneOfCell] = this.crossing.zones;
    this.length = 0;
    while (this.length < batchRows) {
      const zone = this.nextCell < zoneOfCell.length ? zoneOfCell[this.nextCell] : this.labels.zones.length;
      if (this.nextZone < zone) this.addEmptyZone(this.nextZone++);
      else if (this.nextCell === zoneOfCell.length) break;
      else {
        this.addCell(zone, this.nextCell++);
        this.nextZone = zone + 1;
      }
    }
    return this.length > 0;
  }

  private addEmptyZone(zone: number): void {
    const first = this.length;
    for (const place of this.ofEmptyZone) this.add(zone, -1, place, -1);
    this.setTotals(first, 0, 0);
  }

  private addCell(zone: number, cell: number): void {
    const { zones, starts, classes, pixels, hectares } = this.crossing;
    const { asked, entryOfClass, length: first } = this;
    const stratum = this.labels.strata ? zones[1][cell] : -1;
    const start = starts[cell];
    const end = starts[cell + 1];
    if (asked) {
      for (let entry = start; entry < end; entry++) entryOfClass[classes[entry]] = entry + 1;
      // What earlier cells left in `entryOfClass` lies before this cell's start.
      for (const place of asked)
        this.add(zone, stratum, place, entryOfClass[place] > start ? entryOfClass[place] - 1 : -1);
    }
    for (let entry = start; entry < end; entry++)
      if (!asked || this.isUnmapped[classes[entry]]) this.add(zone, stratum, classes[entry], entry);
    if (asked) this.setTotals(first, sum(pixels.subarray(start, end)), sum(hectares.subarray(start, end)));
  }

  private add(zone: number, stratum: number, place: number, entry: number): void {
    const row = this.length++;
    this.zones[row] = zone;
    this.strata[row] = stratum;
    this.classes[row] = place;
    this.pixels[row] = entry < 0 ? 0 : this.crossing.pixels[entry];
    this.hectares[row] = entry < 0 ? 0 : this.crossing.hectares[entry];
  }

  private setTotals(first: number, pixels: number, hectares: number): void {
    for (let row = first; row < this.length; row++) {
      this.totalPixels[row] = pixels;
      this.totalHectares[row] = hectares;
    }
  }
}

export function* countBatches(counts: ZoneCounts, labels: RowLabels): Generator<RowBatch> {
  const rows = new RowColumns(counts, labels);
  const columns = {
    zone: { labels: labels.zones, codes: rows.zones },
    stratum: { labels: labels.strata ?? [], codes: rows.strata },
    class: { labels: rows.names, codes: rows.classes },
    pixels: rows.pixels,
    hectares: rows.hectares,
    ...(rows.titles && { className: { labels: rows.titles, codes: rows.classes } }),
    ...(labels.classes && { totalPixels: rows.totalPixels, totalHectares: rows.totalHectares }),
  };
  while (rows.refill()) yield { length: rows.length, columns };
}

export function countRows(counts: ZoneCounts, labels: RowLabels): CountRow[] {
  const rows = new RowColumns(counts, labels);
  const objects: CountRow[] = [];
  while (rows.refill()) {
    for (let i = 0; i < rows.length; i++) {
      const row: CountRow = {
        zone: labels.zones[rows.zones[i]],
        stratum: labels.strata?.[rows.strata[i]] ?? null,
        class: rows.names[rows.classes[i]],
        pixels: rows.pixels[i],
        hectares: rows.hectares[i],
      };
      if (rows.titles) row.className = rows.titles[rows.classes[i]];
      if (labels.classes) {
        row.totalPixels = rows.totalPixels[i];
        row.totalHectares = rows.totalHectares[i];
      }
      objects.push(row);
    }
  }
  return objects;
}

export function checkRowLimit(count: number, most: number, remedy: string): void {
  if (count <= most) return;
  const message = `The result would have ${countOf(count, "row")}, and the limit is ${countOf(most, "row")}. ${remedy}`;
  throw new AreaframeError("limit", message);
}
