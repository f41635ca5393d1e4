/** Shapefiles, by the ESRI Shapefile Technical Description (1998). */
import { AreaframeError, countOf, type Source } from "@areaframe/base";
import { decodeText } from "@areaframe/base/encodings";
import type { Attributes } from "./attributes.ts";
import { PolygonBuilder } from "./builder.ts";
import { readDbf } from "./dbf.ts";
import { damaged, readAll, sidecar, stemOf, viewOf } from "./files.ts";
import type { LayerOptions, RawLayer } from "./layer.ts";
import { checkFeatureCount, overLimit } from "./limits.ts";
import { nestRings } from "./nest-rings.ts";

const headerLength = 100;
/** Plain, with Z and with M. Heights and measures follow the points, so all three read alike. */
const polygonTypes = [5, 15, 25];
const pointTypes = [1, 11, 21];
const multiPointTypes = [8, 18, 28];
/** By the last digit of the shape type. */
const kindsWithoutArea = new Map([
  [1, "a point"],
  [3, "a line"],
  [8, "a set of points"],
]);
const multiPatch = 31;
/** The comparisons allowed in matching holes to outlines, for each byte of the file. */
const nestingStepsPerByte = 1000;

/** Whether a shapefile holds the kind of shape that is being read. */
export function holdsWanted(shp: Source, { holdsPoints }: Pick<LayerOptions, "holdsPoints">): boolean {
  return (holdsPoints ? [...pointTypes, ...multiPointTypes] : polygonTypes).includes(shp.read(32, 1)[0]);
}

/** Adds the points of the record whose content runs from `start` to `end`, and says whether they fit it. */
function addPoints(view: DataView, start: number, end: number, builder: PolygonBuilder): boolean {
  const isSingle = pointTypes.includes(view.getUint32(start, true));
  const first = start + (isSingle ? 4 : 40);
  if (first > end) return false;
  const last = first + 16 * (isSingle ? 1 : view.getUint32(start + 36, true));
  if (last > end) return false;
  for (let at = first; at < last; at += 16)
    builder.point(view.getFloat64(at, true), view.getFloat64(at + 8, true));
  return true;
}

/** Where each record starts. The index is followed if there is one, since an edited file keeps stale records. */
function recordOffsets(shp: Source, view: DataView, options: LayerOptions): number[] {
  const shx = sidecar(shp, "shx");
  if (shx) {
    const index = viewOf(readAll(shx));
    const length = index.byteLength < headerLength ? 0 : 2 * index.getUint32(24);
    if (length < headerLength || length > index.byteLength)
      throw damaged(shx.name, "it is not as long as it says");
    const count = Math.floor((length - headerLength) / 8);
    checkFeatureCount(shp.name, count, options);
    return Array.from({ length: count }, (_, record) => 2 * index.getUint32(headerLength + 8 * record));
  }
  const offsets: number[] = [];
  const length = 2 * view.getUint32(24);
  if (length > view.byteLength) throw damaged(shp.name, "it is not as long as it says");
  for (let at = headerLength; at + 8 <= length; at += 8 + 2 * view.getUint32(at + 4))
    checkFeatureCount(shp.name, offsets.push(at), options);
  return offsets;
}

/**
 * The rings of the polygon record whose content runs from `start` to `end`, or `undefined` if they do not fit it.
 * They are written to `room`, which every record reuses.
 */
function ringsAt(view: DataView, start: number, end: number, room: Float64Array): Float64Array[] | undefined {
  if (start + 44 > end) return undefined;
  const parts = view.getUint32(start + 36, true);
  const points = view.getUint32(start + 40, true);
  const pointsStart = start + 44 + 4 * parts;
  if (pointsStart + 16 * points > end || (parts === 0 && points > 0)) return undefined;
  for (let i = 0; i < 2 * points; i++) room[i] = view.getFloat64(pointsStart + 8 * i, true);
  const rings: Float64Array[] = [];
  for (let part = 0; part < parts; part++) {
    const first = view.getUint32(start + 44 + 4 * part, true);
    const next = part + 1 < parts ? view.getUint32(start + 48 + 4 * part, true) : points;
    if (first > next || next > points) return undefined;
    if (next > first) rings.push(room.subarray(2 * first, 2 * next));
  }
  return rings;
}

/** The file of a shapefile's attributes. */
export function dbfOf(shp: Source): Source {
  const dbf = sidecar(shp, "dbf");
  if (!dbf) {
    const message = `${shp.name} has no ${stemOf(shp.name)}.dbf beside it, which holds its attributes. Keep a shapefile's .shp, .shx, .dbf and .prj together, or give them as one zip.`;
    throw new AreaframeError("input", message, { file: shp.name });
  }
  return dbf;
}

function attributesOf(shp: Source, count: number, options: LayerOptions): (Attributes | null)[] {
  const dbf = dbfOf(shp);
  const records = readDbf(dbf, options);
  if (records.length === count) return records;
  const message = `${shp.name} has ${countOf(count, "shape")}, but ${dbf.name} has ${countOf(records.length, "record")}, so they cannot be paired. Export the shapefile again.`;
  throw new AreaframeError("input", message, { file: shp.name });
}

export function readShapefile(shp: Source, options: LayerOptions): RawLayer {
  const { name } = shp;
  const view = viewOf(readAll(shp));
  if (view.byteLength < headerLength || view.getInt32(0) !== 9994)
    throw damaged(name, "it has no shapefile header");
  const offsets = recordOffsets(shp, view, options);
  const records = attributesOf(shp, offsets.length, options);
  const builder = new PolygonBuilder(name, options, view.byteLength / 8);
  let steps = 0;
  const spend = (more: number): void => {
    steps += more;
    if (steps > nestingStepsPerByte * view.byteLength)
      throw overLimit(
        name,
        "a thousand steps of matching holes to outlines for each byte",
        "Convert it to a GeoPackage.",
      );
  };
  let bytesRead = 0;
  let room = new Float64Array(0);
  offsets.forEach((offset, record) => {
    if (!records[record]) return;
    const start = offset + 8;
    const end = start + 4 > view.byteLength ? Infinity : start + 2 * view.getUint32(offset + 4);
    bytesRead += end - offset;
    if (offset < headerLength || end > view.byteLength || bytesRead > view.byteLength)
      throw damaged(name, `shape ${record + 1} does not fit in it`);
    const type = view.getUint32(start, true);
    if (builder.holdsPoints && (pointTypes.includes(type) || multiPointTypes.includes(type))) {
      if (!addPoints(view, start, end, builder))
        throw damaged(name, `shape ${record + 1} is not a whole point`);
      builder.endFeature();
      return;
    }
    const kind = type === multiPatch ? "a solid" : type < multiPatch && kindsWithoutArea.get(type % 10);
    if (kind) throw builder.notPolygon(kind);
    if (room.byteLength < end - start) room = new Float64Array(Math.ceil((end - start) / 4));
    const rings = type === 0 ? [] : polygonTypes.includes(type) && ringsAt(view, start, end, room);
    if (!rings) throw damaged(name, `shape ${record + 1} is not a whole polygon`);
    for (const polygon of nestRings(rings, spend)) {
      for (const ring of polygon) builder.ring(ring);
      builder.endPolygon();
    }
    builder.endFeature();
  });
  const prj = sidecar(shp, "prj");
  const stated = prj && decodeText(prj.read(0, 100_000)).trim();
  const kept = records.filter((record) => record !== null);
  return { name, polygons: builder.finish(), records: kept, statedCrs: stated ? [stated] : [] };
}
