import { AreaframeError, countOf } from "@areaframe/base";
import { momentLength, mostClasses } from "@areaframe/kernel/raster";
import { squareMetresInHectare } from "../crs/crs.ts";
import { tooManyClasses } from "../raster/map-reader.ts";
import { addTails, type Tails } from "../raster/tails.ts";
import type { Means } from "./cell-means.ts";
import { Cells, ranksOf } from "./cells.ts";
import type { CountedPart } from "./count-part.ts";
import { Lump } from "./lump.ts";
import type { CountPlan } from "./plan.ts";

/**
 * The counts in the cells where some layers cross. Only cells and classes that hold pixels are listed, sorted by
 * zone and class. Where zones of one layer overlap, the pixels count in the cells of each.
 */
export interface Crossing {
  /** For each layer of the crossing, the zone of each cell. After the first layer, −1 means in none of its zones. */
  zones: Int32Array[];
  /** Cell c holds the entries `starts[c]` up to `starts[c + 1]` of the three arrays below. */
  starts: Int32Array;
  /** Places in `ZonalCounts.classes`. */
  classes: Int32Array;
  pixels: Float64Array;
  hectares: Float64Array;
  /** For each cell, where means were asked for. */
  values?: Means;
}

/**
 * Ground that two zones of a layer share. Where k zones overlap, k − 1 pairs are listed, so the hectares add up to
 * what is counted more than once. A zone paired with itself has polygons that overlap: they were counted once.
 */
export interface Overlap {
  zones: [number, number];
  pixels: number;
  hectares: number;
}

export interface ZonalCounts {
  /** The pixel values met, in ascending order, then "other", "nodata" and "outside" if they were met. */
  classes: string[];
  crossings: Crossing[];
  /** For each layer, the largest first. Only ground within the first layer of some crossing is looked at. */
  overlaps: Overlap[][];
  /** Whether infinite values were left out of the means. */
  hasInfinite: boolean;
  tails: Tails;
}

/** A crossing may hold this many sums, or so many for each polygon if that is more. */
const mostEntries = 2 ** 25;
const entriesPerPolygon = 20;

/** The values that stand for no one class, in the order in which they follow the classes. */
const specialValues = [-Infinity, Number.NaN, Infinity];
const specialNames = ["other", "nodata", "outside"];

function specialPlaceOf(value: number): number {
  return Number.isFinite(value) ? -1 : specialValues.findIndex((special) => Object.is(special, value));
}

function compareValues(a: number, b: number): number {
  return specialPlaceOf(a) - specialPlaceOf(b) || a - b;
}

/** Gathers the tallies of a count's parts. Given the parts in order, the sums are the same to the last bit. */
export class ZonalTotals {
  private readonly plan: CountPlan;
  private readonly mapName: string;
  private readonly spend: (steps: number) => void;
  private readonly cells: Cells[];
  private readonly overlaps: Map<string, Overlap>[];
  private readonly values: number[] = [];
  private readonly classOfValue = new Map<number, number>();
  private readonly classOfByte = new Int32Array(256).fill(-1);
  private readonly mostEntries: number;
  /** For each layer, the one zone that holds the face at hand, or −1. */
  private readonly zoneInLayer: Int32Array;
  private hasInfinite = false;
  private readonly tails: Tails = { low: [], high: [] };
  /** For each crossing that keeps some classes together, what does that to its tallies. */
  private readonly lumps: Map<Cells, Lump>;

  /**
   * `spend` is told of the extra work that overlapping zones make, before it is done.
   * A crossing that has a test in `keepsApart` counts the values that fail it together, as "other".
   */
  constructor(
    plan: CountPlan,
    mapName: string,
    spend: (steps: number) => void,
    keepsApart: readonly (((value: number) => boolean) | undefined)[] = [],
  ) {
    this.plan = plan;
    this.mapName = mapName;
    this.spend = spend;
    const { layerOfPolygon, zoneOfPolygon } = plan.shapes;
    const zoneCounts = new Int32Array(plan.meetsMap.length);
    for (let i = 0; i < zoneOfPolygon.length; i++)
      zoneCounts[layerOfPolygon[i]] = Math.max(zoneCounts[layerOfPolygon[i]], zoneOfPolygon[i] + 1);
    this.cells = plan.crossings.map((layers) => new Cells(layers, zoneCounts, plan.pixelArea === undefined));
    this.lumps = new Map();
    for (const [place, cells] of this.cells.entries()) {
      const isApart = keepsApart[place];
      if (!isApart) continue;
      const isLumped = (own: number): boolean =>
        Number.isFinite(this.values[own]) && !isApart(this.values[own]);
      this.lumps.set(cells, new Lump(isLumped, () => this.classOf(-Infinity)));
    }
    this.mostEntries = Math.max(mostEntries, entriesPerPolygon * zoneOfPolygon.length);
    this.zoneInLayer = new Int32Array(zoneCounts.length);
    this.overlaps = plan.meetsMap.map(() => new Map());
  }

  /** Takes over the tallies, and writes each one's class in the place of its value. */
  add({ members, memberStarts, tallies, moments, hasInfinite, tails }: CountedPart): void {
    this.hasInfinite ||= hasInfinite;
    if (tails) addTails(this.tails, tails);
    for (const cells of this.cells) cells.sums.tidy(cells.count, this.values.length, this.mostEntries);
    this.classify(tallies);
    this.addFaces(members, memberStarts, tallies);
    for (let at = 0; at < moments.length; at += momentLength) {
      const tags = members.subarray(memberStarts[moments[at]], memberStarts[moments[at] + 1]);
      const zonesByLayer = this.zonesOf(tags).map((zones) =>
        zones.length > 1 ? [...new Set(zones)] : zones,
      );
      for (const cells of this.cells)
        for (const cell of cells.holding(zonesByLayer)) cells.means.add(cell, moments, at);
    }
  }

  finish(): ZonalCounts {
    const { values } = this;
    const classRanks = ranksOf(values.length, (a, b) => compareValues(values[a], values[b]));
    const classes = values.map(String);
    values.forEach((value, index) => {
      classes[classRanks[index]] = specialNames[specialPlaceOf(value)] ?? String(value);
    });
    const crossings = this.cells.map((cells) => {
      const { ranks, zones } = cells.sorted();
      const { areas, ...sums } = cells.sums.merged(ranks, classRanks);
      for (let i = 0; i < areas.length; i++) areas[i] = this.hectaresOf(sums.pixels[i], areas[i]);
      const means = this.plan.setup.reading === "means" && { values: cells.means.finish(ranks) };
      return { zones, ...sums, hectares: areas, ...means };
    });
    const overlaps = this.overlaps.map((pairs) => [...pairs.values()].sort((a, b) => b.pixels - a.pixels));
    return { classes, crossings, overlaps, hasInfinite: this.hasInfinite, tails: this.tails };
  }

  private hectaresOf(pixels: number, area: number): number {
    const { pixelArea } = this.plan;
    const hectares = (pixelArea === undefined ? area : pixels * pixelArea) / squareMetresInHectare;
    if (hectares >= 0) return hectares;
    const message = `Some zones reach beyond the part of the globe that the coordinate system of ${this.mapName} covers, so their ground area is unknown. Check both coordinate systems, or clip the zones.`;
    throw new AreaframeError("input", message, { file: this.mapName });
  }

  private classify(tallies: Float64Array): void {
    for (let at = 1; at < tallies.length; at += 4) tallies[at] = this.classOf(tallies[at]);
  }

  private addFaces(members: Int32Array, memberStarts: Int32Array, tallies: Float64Array): void {
    for (let start = 0, end = 0; start < tallies.length; start = end) {
      const face = tallies[start];
      while (end < tallies.length && tallies[end] === face) end += 4;
      if (this.findZones(members, memberStarts[face], memberStarts[face + 1]))
        this.addPlainFace(tallies, start, end);
      else this.addFace(members.subarray(memberStarts[face], memberStarts[face + 1]), tallies, start, end);
    }
  }

  private classOf(value: number): number {
    const isByte = value >= 0 && value < 256;
    const known = isByte ? this.classOfByte[value] : (this.classOfValue.get(value) ?? -1);
    if (known >= 0) return known;
    if (this.values.length >= mostClasses + specialValues.length) throw tooManyClasses(this.mapName);
    if (isByte) this.classOfByte[value] = this.values.length;
    else this.classOfValue.set(value, this.values.length);
    return this.values.push(value) - 1;
  }

  /** For each layer, the zones of the polygons with these tags. */
  private zonesOf(tags: Int32Array): number[][] {
    const { layerOfPolygon, zoneOfPolygon } = this.plan.shapes;
    const zonesByLayer = this.overlaps.map((): number[] => []);
    for (const tag of tags) zonesByLayer[layerOfPolygon[tag >> 1]].push(zoneOfPolygon[tag >> 1]);
    return zonesByLayer;
  }

  private checkRoom({ sums }: Cells, added: number): void {
    if (sums.length + added <= this.mostEntries) return;
    const message = `The count has more than ${countOf(this.mostEntries, "combination")} of zone and class, which is the limit. Split the zones into several files.`;
    throw new AreaframeError("limit", message);
  }

  /** Sets `zoneInLayer` from some tags, which are in order. False if two are of one layer. */
  private findZones(tags: Int32Array, start: number, end: number): boolean {
    const { layerOfPolygon, zoneOfPolygon } = this.plan.shapes;
    const { zoneInLayer } = this;
    let at = start;
    for (let layer = 0; layer < zoneInLayer.length; layer++)
      zoneInLayer[layer] =
        at < end && layerOfPolygon[tags[at] >> 1] === layer ? zoneOfPolygon[tags[at++] >> 1] : -1;
    return at === end;
  }

  /** As `addFace`, for tallies that lie where no polygons of a layer overlap, as nearly all do. */
  private addPlainFace(tallies: Float64Array, start: number, end: number): void {
    for (const cells of this.cells) {
      this.checkRoom(cells, (end - start) / 4);
      const cell = cells.holdingOnly(this.zoneInLayer);
      if (cell >= 0) this.addTo(cells, cell, tallies, start, end);
    }
  }

  /** Adds the tallies from `start` up to `end`, which lie in the polygons with these tags. */
  private addFace(tags: Int32Array, tallies: Float64Array, start: number, end: number): void {
    const zonesByLayer = this.zonesOf(tags);
    for (let layer = 0; layer < zonesByLayer.length; layer++) {
      if (zonesByLayer[layer].length < 2) continue;
      zonesByLayer[layer] = this.noteOverlaps(layer, zonesByLayer[layer], tallies.subarray(start, end));
    }
    for (const cells of this.cells) {
      const copies = cells.layers.reduce((product, layer) => product * (zonesByLayer[layer].length || 1), 1);
      if (copies > 1) this.spend((copies * (end - start)) / 4);
      this.checkRoom(cells, (copies * (end - start)) / 4);
      for (const cell of cells.holding(zonesByLayer)) this.addTo(cells, cell, tallies, start, end);
    }
  }

  private addTo(cells: Cells, cell: number, tallies: Float64Array, start: number, end: number): void {
    const lump = this.lumps.get(cells);
    if (!lump) cells.sums.add(cell, tallies, start, end);
    else {
      const length = lump.gather(tallies, start, end);
      cells.sums.add(cell, lump.tallies, 0, length);
    }
  }

  /** Records that these zones of a layer hold the same pixels, and returns the distinct ones. */
  private noteOverlaps(layer: number, zones: number[], tallies: Float64Array): number[] {
    let pixels = 0;
    let area = 0;
    for (let at = 0; at < tallies.length; at += 4) {
      pixels += tallies[at + 2];
      area += tallies[at + 3];
    }
    zones.sort((a, b) => a - b);
    for (let i = 1; i < zones.length; i++) {
      const pair: Overlap["zones"] = [zones[i - 1], zones[i]];
      const overlap = this.overlaps[layer].get(pair.join()) ?? { zones: pair, pixels: 0, hectares: 0 };
      overlap.pixels += pixels;
      overlap.hectares += this.hectaresOf(pixels, area);
      this.overlaps[layer].set(pair.join(), overlap);
    }
    return [...new Set(zones)];
  }
}
