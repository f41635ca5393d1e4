/** The placemarks of KML 2.2 that are points, as GeoJSON features. */
import { childrenOf, parseXml, type XmlElement } from "../raster/xml.ts";
import { damaged } from "./files.ts";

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

/** Collect Earth draws a plot's frame around its point, so a point is taken whatever lies beside it. */
function geometryOf(placemark: XmlElement): object | null {
  const coordinates = descendants(placemark, "Point").map((point) => {
    const text = childrenOf(point, "coordinates")[0]?.text.trim();
    return text ? text.split(",").map((part) => (part.trim() ? Number(part) : null)) : [];
  });
  if (coordinates.length) return { type: "MultiPoint", coordinates };
  if (descendants(placemark, "Polygon").length) return { type: "Polygon", coordinates: [[]] };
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

export function kmlFeatures(file: string, text: string): object[] {
  const plain = text
    .replace(/<!\[CDATA\[(.*?)(?:\]\]>|$)/gs, (_, data) =>
      data.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
    )
    .replace(/<(\/?)kml:/g, "<$1");
  const root = parseXml(plain);
  if (!root || !/<\/kml>/.test(plain)) throw damaged(file, "it is not well-formed XML");
  return descendants(root, "Placemark").map((placemark) => ({
    type: "Feature",
    properties: propertiesOf(placemark),
    geometry: geometryOf(placemark),
  }));
}
