/** GeoJSON by RFC 7946, with the `crs` member of the 2008 specification. */
import { AreaframeError, quote } from "@areaframe/base";
import { endOfGeometry, endOfPolygon, type Lifted, liftedKey } from "@areaframe/kernel/geojson";
import { PolygonBuilder } from "./builder.ts";
import type { LayerOptions, RawLayer } from "./layer.ts";
import { checkFeatureCount } from "./limits.ts";

type Members = Record<string, unknown>;

const deepestCollection = 16;
const kindsWithoutArea = new Map([
  ["Point", "a point"],
  ["MultiPoint", "a set of points"],
  ["LineString", "a line"],
  ["MultiLineString", "a set of lines"],
]);

function isObject(value: unknown): value is Members {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function misnested(builder: PolygonBuilder): AreaframeError {
  return builder.fault("has coordinates that are not nested as its type requires. Export the file again.");
}

function listIn(value: unknown, builder: PolygonBuilder): unknown[] {
  if (Array.isArray(value)) return value;
  throw misnested(builder);
}

function positionIn(position: unknown, builder: PolygonBuilder): [x: number, y: number] {
  const [x, y] = listIn(position, builder);
  if (typeof x === "number" && typeof y === "number") return [x, y];
  throw builder.fault("has a position that is not a pair of numbers. Check its type and coordinates.");
}

function addPolygon(rings: unknown, builder: PolygonBuilder): void {
  for (const ring of listIn(rings, builder)) {
    for (const position of listIn(ring, builder)) builder.vertex(...positionIn(position, builder));
    builder.endRing();
  }
  builder.endPolygon();
}

function addLifted({ values, marks }: Lifted, index: number, type: string, builder: PolygonBuilder): void {
  if (marks[index] !== (type === "Polygon" ? 1 : 2)) throw misnested(builder);
  // Used once only, so that a file cannot multiply its vertices by holding the key itself.
  marks[index] = 0;
  let start = marks[index + 1];
  for (let at = index + 2; at < marks.length && marks[at] !== endOfGeometry; at++) {
    if (marks[at] === endOfPolygon) builder.endPolygon();
    else {
      builder.ring(values, start, marks[at]);
      start = marks[at];
    }
  }
}

/** Adds a geometry's polygons. Returns the kind of a geometry that has none, such as "a point". */
function addGeometry(
  geometry: unknown,
  builder: PolygonBuilder,
  lifted?: Lifted,
  depth = 0,
): string | undefined {
  if (geometry === null || geometry === undefined) return undefined;
  const { type, coordinates, geometries, [liftedKey]: index } = geometry as Members;
  if (type === "Polygon" || type === "MultiPolygon") {
    if (lifted && typeof index === "number") addLifted(lifted, index, type, builder);
    else if (type === "Polygon") addPolygon(coordinates, builder);
    else for (const rings of listIn(coordinates, builder)) addPolygon(rings, builder);
    return undefined;
  }
  if (builder.holdsPoints && (type === "Point" || type === "MultiPoint")) {
    for (const position of type === "Point" ? [coordinates] : listIn(coordinates, builder))
      if (listIn(position, builder).length) builder.point(...positionIn(position, builder));
    return undefined;
  }
  if (type === "GeometryCollection" && depth < deepestCollection) {
    // Clipping leaves stray points and lines beside polygons. They have no area, so nothing is lost with them.
    const kinds = listIn(geometries, builder).map((member) =>
      addGeometry(member, builder, lifted, depth + 1),
    );
    return kinds.includes(undefined) ? undefined : kinds[0];
  }
  if (kindsWithoutArea.has(type as string)) return kindsWithoutArea.get(type as string);
  const found = typeof type === "string" ? `the type ${quote(type)}` : "no type";
  throw builder.fault(
    `has a geometry of ${found}. Give a ${builder.holdsPoints ? "Point" : "Polygon or MultiPolygon"}.`,
  );
}

function featuresOf(name: string, root: unknown): unknown[] {
  if (Array.isArray(root) && root.every((item) => item?.type === "Feature")) return root;
  const {
    type,
    features,
    coordinates,
    geometries,
    [liftedKey]: lifted,
  } = isObject(root) ? root : ({} as Members);
  if (type === "FeatureCollection" && Array.isArray(features)) return features;
  if (type === "Feature") return [root];
  if ((coordinates ?? geometries ?? lifted) !== undefined) return [{ geometry: root }];
  const other = type === "Topology" ? "TopoJSON" : Array.isArray(features) && !type ? "Esri JSON" : undefined;
  const problem = other
    ? `is ${other}, not GeoJSON. Convert it with: ogr2ogr polygons.gpkg FILE`
    : "is not GeoJSON: it holds no FeatureCollection, Feature or geometry. Give a file of polygons.";
  throw new AreaframeError("input", `${name} ${problem}`, { file: name });
}

function crsText(crs: unknown): string | undefined {
  if (crs === null || crs === undefined) return undefined;
  if (typeof crs === "string") return crs;
  const { name, code, href } = ((crs as Members).properties ?? {}) as Members;
  const text = name ?? code ?? href;
  return typeof text === "string" || typeof text === "number" ? String(text) : "(no name)";
}

/** Reads parsed GeoJSON. A feature's own `id` becomes the attribute `id`, unless a property has that name. */
export function readGeoJson(name: string, root: unknown, options: LayerOptions, lifted?: Lifted): RawLayer {
  const features = featuresOf(name, root) as Members[];
  checkFeatureCount(name, features.length, options);
  const builder = new PolygonBuilder(name, options, lifted?.values.length);
  let stated = crsText((root as Members).crs);
  let records = features.map((feature) => {
    if (!isObject(feature) || (feature.type !== "Feature" && feature.geometry === undefined))
      throw builder.fault("is not a GeoJSON Feature. Export the file again.");
    const own = crsText(feature.crs ?? (feature.geometry as Members | null)?.crs);
    stated ??= own;
    if (own !== undefined && own !== stated && options.crs === undefined)
      throw builder.fault(`is in ${quote(own)}, but others are in ${quote(stated)}. Put all in one system.`);
    const kind = addGeometry(feature.geometry, builder, lifted);
    if (kind) throw builder.notPolygon(kind);
    builder.endFeature();
    return isObject(feature.properties) ? feature.properties : {};
  });
  const hasId = ({ id }: Members): boolean => typeof id === "string" || typeof id === "number";
  if (features.some(hasId) && !records.some((record) => Object.hasOwn(record, "id")))
    records = records.map((record, i) => ({
      ...record,
      id: hasId(features[i]) ? features[i].id : null,
    }));
  const statedCrs = stated === undefined ? [] : [stated];
  return { name, polygons: builder.finish(), records, statedCrs, defaultsToDegrees: true };
}
