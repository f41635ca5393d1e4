/** Well-known binary geometry (OGC Simple Features, part 1, section 8.2), with Z and M in ISO's or PostGIS's manner. */
import type { PolygonBuilder } from "./builder.ts";

const polygon = 3;
const multiPolygon = 6;
const collection = 7;
const curvePolygon = 10;
const multiSurface = 12;
const deepestCollection = 16;
const kindsWithoutArea = new Map([
  [1, "a point"],
  [2, "a line"],
  [4, "a set of points"],
  [5, "a set of lines"],
]);

/** Adds one geometry's polygons to a builder. It throws a RangeError if the bytes end too soon. */
export class WkbReader {
  private readonly view: DataView;
  private readonly builder: PolygonBuilder;
  private at: number;
  private littleEndian = true;
  private pointSize = 16;

  constructor(view: DataView, start: number, builder: PolygonBuilder) {
    this.view = view;
    this.at = start;
    this.builder = builder;
  }

  /** Returns the kind of a geometry that has no polygon, such as "a point". */
  geometry(depth = 0): string | undefined {
    const type = this.header();
    if (type === 1) this.point();
    else if (type === 2) this.skipLine();
    else if (type === polygon || type === curvePolygon) {
      for (let rings = this.integer(); rings > 0; rings--) {
        if (type === curvePolygon && this.header() !== 2) throw this.curved();
        this.ring();
      }
      this.builder.endPolygon();
    } else if ([4, 5, multiPolygon, collection, multiSurface].includes(type) && depth < deepestCollection) {
      const kinds = new Set<string | undefined>();
      for (let members = this.integer(); members > 0; members--) kinds.add(this.geometry(depth + 1));
      if (type === collection && !kinds.has(undefined)) return [...kinds][0];
    } else throw this.curved();
    return this.builder.holdsPoints && (type === 1 || type === 4) ? undefined : kindsWithoutArea.get(type);
  }

  private curved(): Error {
    return this.builder.fault(
      "has curved edges or a geometry of an unknown type. Convert the layer with: ogr2ogr -nlt CONVERT_TO_LINEAR out.gpkg FILE",
    );
  }

  private header(): number {
    this.littleEndian = this.view.getUint8(this.at++) === 1;
    const word = this.integer();
    const code = word & 0x1fffffff;
    const extras = (word >>> 31) + ((word >>> 30) & 1) + ([0, 1, 1, 2][Math.floor(code / 1000)] ?? 0);
    this.pointSize = 8 * (2 + extras);
    if (word & 0x20000000) this.at += 4;
    return code < 4000 ? code % 1000 : code;
  }

  private integer(): number {
    this.at += 4;
    return this.view.getUint32(this.at - 4, this.littleEndian);
  }

  private point(): void {
    const { view, builder, littleEndian, at } = this;
    if (builder.holdsPoints)
      builder.point(view.getFloat64(at, littleEndian), view.getFloat64(at + 8, littleEndian));
    this.at += this.pointSize;
  }

  private skipLine(): void {
    const points = this.integer();
    this.at += points * this.pointSize;
  }

  private ring(): void {
    const { view, builder, littleEndian, pointSize } = this;
    const start = this.at + 4;
    this.skipLine();
    if (this.at > view.byteLength) throw new RangeError("A ring runs past the end.");
    for (let at = start; at < this.at; at += pointSize)
      builder.vertex(view.getFloat64(at, littleEndian), view.getFloat64(at + 8, littleEndian));
    builder.endRing();
  }
}
