/** Well-known binary geometry (OGC Simple Features, part 1, section 8.2), with Z and M in ISO's or PostGIS's manner. */
import type { PolygonBuilder } from "./builder.ts";

const polygon = 3;
const multiPolygon = 6;
const collection = 7;
const curvePolygon = 10;
const multiSurface = 12;
const collections = [4, 5, multiPolygon, collection, multiSurface];
const deepestCollection = 16;
const kindsWithoutArea = new Map([
  [1, "a point"],
  [2, "a line"],
  [4, "a set of points"],
  [5, "a set of lines"],
]);

/** Adds geometries' polygons to a builder. It throws a RangeError if the bytes end too soon. */
export class WkbReader {
  private readonly builder: PolygonBuilder;
  /** Of the whole buffer, which one geometry after another shares. */
  private view: DataView = new DataView(new ArrayBuffer(0));
  private at = 0;
  private end = 0;
  private littleEndian = true;
  private pointSize = 16;
  /** The ring at hand. */
  private values = new Float64Array(0);

  constructor(builder: PolygonBuilder) {
    this.builder = builder;
  }

  /** Reads from `start` on. Returns the kind of a geometry that has no polygon, such as "a point". */
  read(bytes: Uint8Array, start: number): string | undefined {
    if (this.view.buffer !== bytes.buffer) this.view = new DataView(bytes.buffer);
    this.at = bytes.byteOffset + start;
    this.end = bytes.byteOffset + bytes.length;
    return this.geometry(0);
  }

  /** Steps over so many bytes, and returns where they start. */
  private take(size: number): number {
    this.at += size;
    if (this.at > this.end) throw new RangeError("A geometry runs past the end.");
    return this.at - size;
  }

  private geometry(depth: number): string | undefined {
    const type = this.header();
    if (type === 1) this.point();
    else if (type === 2) this.line();
    else if (type === polygon || type === curvePolygon) {
      for (let rings = this.integer(); rings > 0; rings--) {
        if (type === curvePolygon && this.header() !== 2) throw this.curved();
        this.ring();
      }
      this.builder.endPolygon();
    } else if (collections.includes(type) && depth < deepestCollection) {
      const kinds: (string | undefined)[] = [];
      for (let members = this.integer(); members > 0; members--) kinds.push(this.geometry(depth + 1));
      if (type === collection && !kinds.includes(undefined)) return kinds[0];
    } else throw this.curved();
    return this.builder.holdsPoints && (type === 1 || type === 4) ? undefined : kindsWithoutArea.get(type);
  }

  private curved(): Error {
    return this.builder.fault(
      "has curved edges or a geometry of an unknown type. Convert the layer with: ogr2ogr -nlt CONVERT_TO_LINEAR out.gpkg FILE",
    );
  }

  private header(): number {
    this.littleEndian = this.view.getUint8(this.take(1)) === 1;
    const word = this.integer();
    const code = word & 0x1fffffff;
    const extras = (word >>> 31) + ((word >>> 30) & 1) + ([0, 1, 1, 2][Math.floor(code / 1000)] ?? 0);
    this.pointSize = 8 * (2 + extras);
    if (word & 0x20000000) this.at += 4;
    return code < 4000 ? code % 1000 : code;
  }

  private integer(): number {
    return this.view.getUint32(this.take(4), this.littleEndian);
  }

  private point(): void {
    const { view, builder, littleEndian } = this;
    const at = this.take(this.pointSize);
    if (builder.holdsPoints)
      builder.point(view.getFloat64(at, littleEndian), view.getFloat64(at + 8, littleEndian));
  }

  private line(): number {
    return this.take(this.integer() * this.pointSize);
  }

  private ring(): void {
    const { view, littleEndian, pointSize } = this;
    const start = this.line();
    const length = (2 * (this.at - start)) / pointSize;
    if (length > this.values.length) this.values = new Float64Array(2 * length);
    const { values } = this;
    for (let to = 0, at = start; to < length; to += 2, at += pointSize) {
      values[to] = view.getFloat64(at, littleEndian);
      values[to + 1] = view.getFloat64(at + 8, littleEndian);
    }
    this.builder.ring(values, 0, length);
  }
}
