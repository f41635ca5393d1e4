import { AreaframeError, countOf } from "@areaframe/base";
import { IntList, sharedIfLarge } from "../arrays.ts";
import { checkFeatureCount, type LayerLimits, overLimit, polygonLimits } from "./limits.ts";
import type { PolygonSet } from "./polygon-set.ts";

/** No place on Earth has a larger coordinate in any unit. Some writers use ±1.8e308 for "no value". */
const largestCoordinate = 1e12;

function roomFor(vertices: number): Float64Array {
  return new Float64Array(sharedIfLarge(16 * vertices));
}

/**
 * Collects a PolygonSet vertex by vertex, within the limits. It leaves out repeated vertices, and rings
 * that have fewer than three; a polygon whose outline is left out loses its holes too.
 */
export class PolygonBuilder {
  /** Whether the features are points. Each is kept as a ring of one vertex. Polygons may stand among them, as plots. */
  readonly holdsPoints: boolean;
  private readonly file: string;
  private readonly limits: LayerLimits;
  private readonly mostVertices: number;
  private coordinates: Float64Array;
  private length = 0;
  private ringStart = 0;
  private lostOutline = false;
  private readonly ringStarts = new IntList(0);
  private readonly polygonStarts = new IntList(0);
  private readonly featureStarts = new IntList(0);

  constructor(
    file: string,
    limits: LayerLimits & { holdsPoints?: boolean } = {},
    expectedCoordinates = 1024,
  ) {
    this.holdsPoints = limits.holdsPoints ?? false;
    this.file = file;
    this.limits = limits;
    this.mostVertices = Math.min(limits.maxVertices ?? Infinity, polygonLimits.vertices);
    this.coordinates = roomFor(Math.min(Math.ceil(expectedCoordinates / 2) + 1, this.mostVertices));
  }

  /** An error about the feature being built. `problem` goes on from its name, and ends with a remedy. */
  fault(problem: string): AreaframeError {
    const row = this.featureStarts.length;
    return new AreaframeError("input", `${this.file}, feature ${row} ${problem}`, { file: this.file, row });
  }

  /** The refusal of a geometry that has no area, such as "a point". */
  notPolygon(kind: string): AreaframeError {
    if (this.holdsPoints)
      return this.fault(`is ${kind}. Give a layer of points, such as the centres of these shapes.`);
    return this.fault(
      `is ${kind}, and only polygons have an area. Give a layer of polygons, or buffer the features first.`,
    );
  }

  vertex(x: number, y: number): void {
    if (!(Math.abs(x) < largestCoordinate && Math.abs(y) < largestCoordinate))
      throw this.fault(`has a vertex at (${x}, ${y}), which is no place. Correct it.`);
    const at = this.length;
    if (at > this.ringStart && this.coordinates[at - 2] === x && this.coordinates[at - 1] === y) return;
    if (at === this.coordinates.length) this.grow();
    this.coordinates[at] = x;
    this.coordinates[at + 1] = y;
    this.length = at + 2;
  }

  /** Adds the one point of a feature. Binary formats write an empty point as NaN. */
  point(x: number, y: number): void {
    if (Number.isNaN(x) && Number.isNaN(y)) return;
    if (this.polygonStarts.length - 1 > this.featureStarts.last)
      throw this.fault("holds several points. Give each its own feature, with ogr2ogr -explodecollections.");
    this.vertex(x, y);
    this.ringStart = this.length;
    this.ringStarts.push(this.length / 2);
    this.endPolygon();
  }

  /** Adds a whole ring: x, y, x, y, … from `start` up to `end`. */
  ring(values: ArrayLike<number>, start = 0, end = values.length): void {
    let at = start;
    if (this.length + end - start <= this.coordinates.length) at = this.copyPlain(values, start, end);
    for (; at < end; at += 2) this.vertex(values[at], values[at + 1]);
    this.endRing();
  }

  endRing(): void {
    const { coordinates, ringStart, length } = this;
    const isClosed =
      length > ringStart &&
      coordinates[ringStart] === coordinates[length - 2] &&
      coordinates[ringStart + 1] === coordinates[length - 1];
    if (isClosed) this.length -= 2;
    if (this.length - ringStart < 6 || this.lostOutline) {
      this.length = ringStart;
      this.lostOutline = !this.hasOpenPolygon();
    } else {
      this.ringStart = this.length;
      this.ringStarts.push(this.length / 2);
    }
  }

  endPolygon(): void {
    if (this.hasOpenPolygon()) this.polygonStarts.push(this.ringStarts.length - 1);
    this.lostOutline = false;
  }

  endFeature(): void {
    checkFeatureCount(this.file, this.featureStarts.length, this.limits);
    this.featureStarts.push(this.polygonStarts.length - 1);
  }

  finish(): PolygonSet {
    // A copy takes time, so it is made only to free much room. Shared room is not copied, nor in use until written.
    const used = this.coordinates.subarray(0, this.length);
    const isWasteful = used.buffer instanceof ArrayBuffer && 2 * used.length <= this.coordinates.length;
    return {
      coordinates: isWasteful ? used.slice() : used,
      ringStarts: this.ringStarts.view().slice(),
      polygonStarts: this.polygonStarts.view().slice(),
      featureStarts: this.featureStarts.view().slice(),
    };
  }

  /** Starts a ring, for which there is room, with its vertices up to the first that is repeated or no place. Returns its offset. */
  private copyPlain(values: ArrayLike<number>, start: number, end: number): number {
    const { coordinates } = this;
    let to = this.length;
    let at = start;
    for (let lastX = Number.NaN, lastY = Number.NaN; at < end; at += 2, to += 2) {
      const x = values[at];
      const y = values[at + 1];
      if (!(Math.abs(x) < largestCoordinate && Math.abs(y) < largestCoordinate)) break;
      if (Math.abs(x - lastX) + Math.abs(y - lastY) === 0) break;
      coordinates[to] = lastX = x;
      coordinates[to + 1] = lastY = y;
    }
    this.length = to;
    return at;
  }

  private hasOpenPolygon(): boolean {
    return this.ringStarts.length - 1 > this.polygonStarts.last;
  }

  private grow(): void {
    if (this.length >= 2 * this.mostVertices) {
      const amount = countOf(this.mostVertices, "vertex", "vertices");
      throw overLimit(this.file, amount, "Simplify the polygons, or split them into several files.");
    }
    const larger = roomFor(Math.min(this.length, this.mostVertices));
    larger.set(this.coordinates);
    this.coordinates = larger;
  }
}
