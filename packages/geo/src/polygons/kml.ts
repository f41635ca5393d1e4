/** The placemarks of KML 2.2, as GeoJSON features. */
import type { Source } from "@areaframe/base";
import { decodeUserText } from "@areaframe/base/user-text";
import { childrenOf, parseXml, type XmlElement } from "../raster/xml.ts";
import { damaged, readAll } from "./files.ts";
import type { Features, LayerOptions } from "./layer.ts";
import { checkFeatureCount } from "./limits.ts";

/** The elements of a name at any depth, in the order of the file. */
function descendants(root: XmlElement, name: string): XmlElement[] {
  const found: XmlElement[] = [];
  const waiting = [root];
  for (let element = waiting.pop(); element; element = waiting.pop()) {
    if (element.name === name) found.push(element);
    else for (const child of element.children.toReversed()) waiting.push(child);
  }
  return found;
}

/** A space may follow a comma, though KML forbids it. */
function positionsIn(element: XmlElement): (number | null)[][] {
  const text = descendants(element, "coordinates")[0]?.text ?? "";
  const positions = text.replace(/,\s+/g, ",").match(/\S+/g) ?? [];
  return positions.map((position) => position.split(",").map((part) => (part ? Number(part) : null)));
}

function ringsOf(polygon: XmlElement): (number | null)[][][] {
  return ["outerBoundaryIs", "innerBoundaryIs"]
    .flatMap((side) => childrenOf(polygon, side))
    .flatMap((boundary) => childrenOf(boundary, "LinearRing"))
    .map(positionsIn);
}

/** Collect Earth draws a plot's frame around its point. Of the two, the kind that is being read is taken. */
function geometryOf(placemark: XmlElement, { holdsPoints }: LayerOptions): object | null {
  const [points, polygons] = ["Point", "Polygon"].map((name) => descendants(placemark, name));
  if (points.length && (holdsPoints || polygons.length === 0))
    return { type: "MultiPoint", coordinates: points.flatMap(positionsIn) };
  if (polygons.length) return { type: "MultiPolygon", coordinates: polygons.map(ringsOf) };
  return descendants(placemark, "coordinates").length ? { type: "LineString" } : null;
}

function propertiesOf(placemark: XmlElement): object {
  const own = ["name", "description"].flatMap((name) => childrenOf(placemark, name));
  return Object.fromEntries([
    ...own.map(({ name, text }) => [name, text.trim()]),
    ...descendants(placemark, "Data").map((data) => [
      data.attributes.name,
      childrenOf(data, "value")[0]?.text.trim(),
    ]),
    ...descendants(placemark, "SimpleData").map(({ attributes, text }) => [attributes.name, text.trim()]),
  ]);
}

export function kmlFeatures(source: Source, options: LayerOptions): Features {
  const plain = decodeUserText(source.name, readAll(source), options)
    .replace(/<!\[CDATA\[(.*?)(?:\]\]>|$)|<!--.*?(?:-->|$)/gs, (_, data = "") =>
      data.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
    )
    .replace(/<(\/?)kml:/g, "<$1");
  const root = parseXml(plain);
  const placemarks = root ? descendants(root, "Placemark") : [];
  // A lost quotation mark can hide tags inside an attribute.
  if (!root || placemarks.length !== (plain.match(/<Placemark[\s/>]/g) ?? []).length)
    throw damaged(source.name, "it is not well-formed XML, or is several documents joined");
  checkFeatureCount(source.name, placemarks.length, options);
  const features = placemarks.map((placemark) => ({
    type: "Feature" as const,
    properties: propertiesOf(placemark),
    geometry: geometryOf(placemark, options),
  }));
  return { features, statedCrs: [], defaultsToDegrees: true };
}
