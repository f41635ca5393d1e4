/** A table of land as the rows of `count`. */
import {
  AreaframeError,
  batchRows,
  type CountRow,
  countOf,
  isUnmapped,
  type RowBatch,
  type RowBatches,
} from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { ClassGroup, Legend } from "./classes.ts";
import type { LandTable } from "./table.ts";

export interface RowLabels {
  zones: readonly string[];
  strata?: readonly string[];
  /** The classes to list or groups to list in every cell. Without them, those that the cell holds. */
  classes?: readonly ClassGroup[];
  legend: Legend;
}

/** The limits on rows that are written as they are made, and on those that are all held as objects. */
const mostRows = 500_000_000;
const mostObjects = 10_000_000;
const fewerRows = "List fewer classes with --classes, or give fewer zones.";

/** The zones, of `count`, that hold no pixel. */
export function emptyZonesOf({ zones: [zoneOfCell] }: LandTable, count: number): number[] {
  const empty: number[] = [];
  for (let zone = 0, cell = 0; zone < count; zone++) {
    if (zoneOfCell[cell] !== zone) empty.push(zone);
    while (cell < zoneOfCell.length && zoneOfCell[cell] === zone) cell++;
  }
  return empty;
}

/** The number of rows that `countRows` gives. */
function rowCountOf(crossing: LandTable, { zones, classes }: RowLabels): number {
  const emptyZones = emptyZonesOf(crossing, zones.length).length;
  if (!classes) return crossing.classes.length + emptyZones;
  const unmappedOf = crossing.names.map((name) => Number(isUnmapped(name)));
  const unmapped = crossing.classes.reduce((count, place) => count + unmappedOf[place], 0);
  return (crossing.zones[0].length + emptyZones) * classes.length + unmapped;
}

/** Fills columns with the rows of the cells, zone by zone. A zone that holds no pixel is listed with zeros. */
class RowColumns {
  length = 0;
  /** The classes that were met, and then those that an empty zone lists. */
  readonly names: string[];
  readonly titles?: (string | null)[];
  readonly zones: Int32Array;
  readonly strata: Int32Array;
  readonly classes: Int32Array;
  readonly pixels: Float64Array;
  readonly hectares: Float64Array;
  readonly totalPixels: Float64Array;
  readonly totalHectares: Float64Array;
  private readonly crossing: LandTable;
  private readonly labels: RowLabels;
  /** For each class that was asked for, the places in `names` of those that it adds up. */
  private readonly asked?: number[][];
  /** The places in `names` of the classes that were asked for, or else of the one that an empty zone lists. */
  private readonly listed: number[];
  private readonly isUnmapped: boolean[];
  private readonly entryOfClass: Int32Array;
  private nextZone = 0;
  private nextCell = 0;

  constructor(table: LandTable, labels: RowLabels) {
    const listed = labels.classes ?? [{ name: "nodata", classes: [] }];
    this.crossing = table;
    this.labels = labels;
    this.names = [...table.names, ...listed.map(({ name }) => name)];
    // A group that is called by a number does not take the legend's name for that value.
    const values = [
      ...table.names,
      ...listed.map(({ name, classes }) => (String(classes) === name ? name : "")),
    ];
    if (labels.legend.size) this.titles = values.map((value) => labels.legend.get(value) ?? null);
    const placeOf = new Map(table.names.map((name, place) => [name, place]));
    this.listed = listed.map((_, i) => table.names.length + i);
    this.asked = labels.classes?.map(({ classes }) => classes.flatMap((name) => placeOf.get(name) ?? []));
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
    for (const place of this.listed) this.add(zone, -1, place, 0, 0);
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
      for (let i = 0; i < asked.length; i++) {
        let ownPixels = 0;
        let ownHectares = 0;
        for (const place of asked[i]) {
          // What earlier cells left in `entryOfClass` lies before this cell's start.
          if (entryOfClass[place] <= start) continue;
          ownPixels += pixels[entryOfClass[place] - 1];
          ownHectares += hectares[entryOfClass[place] - 1];
        }
        this.add(zone, stratum, this.listed[i], ownPixels, ownHectares);
      }
    }
    for (let entry = start; entry < end; entry++)
      if (!asked || this.isUnmapped[classes[entry]])
        this.add(zone, stratum, classes[entry], pixels[entry], hectares[entry]);
    if (asked) this.setTotals(first, sum(pixels.subarray(start, end)), sum(hectares.subarray(start, end)));
  }

  private add(zone: number, stratum: number, place: number, pixels: number, hectares: number): void {
    const row = this.length++;
    this.zones[row] = zone;
    this.strata[row] = stratum;
    this.classes[row] = place;
    this.pixels[row] = pixels;
    this.hectares[row] = hectares;
  }

  private setTotals(first: number, pixels: number, hectares: number): void {
    for (let row = first; row < this.length; row++) {
      this.totalPixels[row] = pixels;
      this.totalHectares[row] = hectares;
    }
  }
}

function* countBatches(table: LandTable, labels: RowLabels): Generator<RowBatch> {
  const rows = new RowColumns(table, labels);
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

function countRows(table: LandTable, labels: RowLabels): CountRow[] {
  const rows = new RowColumns(table, labels);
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

/** The rows of a table of zones, or of zones and strata. `limit` is the host's, on their number. */
export function landRows(table: LandTable, labels: RowLabels, limit = Infinity): RowBatches<CountRow> {
  const rowCount = rowCountOf(table, labels);
  checkRowLimit(rowCount, Math.min(limit, mostRows), fewerRows);
  return {
    batches: () => countBatches(table, labels),
    objects(): CountRow[] {
      checkRowLimit(
        rowCount,
        mostObjects,
        `${fewerRows} The command count writes more, if CSV is its only output.`,
      );
      return countRows(table, labels);
    },
  };
}
