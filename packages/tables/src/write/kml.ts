import { printable } from "@areaframe/base";
import type { Geometry, Position } from "geojson";
import type { Cell } from "../cells.ts";
import type { ResultLayer } from "./layer.ts";

/** Outlines only, so that the imagery under a polygon can be seen. Colours are alpha, blue, green, red. */
const style =
  '<Style id="shape"><LineStyle><color>ff00ffff</color><width>2</width></LineStyle><PolyStyle><fill>0</fill></PolyStyle></Style>';

const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML cannot hold most control characters even as references, so they are spelt out. */
function escaped(cell: Cell): string {
  return String(cell)
    .replace(/[&<>"]/g, (character) => entities[character])
    .replace(/\p{Cc}/gu, (character) =>
      "\t\n\r".includes(character) ? `&#${character.charCodeAt(0)};` : printable(character),
    )
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

function coordinates(positions: Position[]): string {
  return `<coordinates>${positions.map(([x, y]) => `${x},${y}`).join(" ")}</coordinates>`;
}

const point = (position: Position): string => `<Point>${coordinates([position])}</Point>`;
const line = (positions: Position[]): string => `<LineString>${coordinates(positions)}</LineString>`;
const several = (parts: string[]): string => `<MultiGeometry>${parts.join("")}</MultiGeometry>`;

function polygon(rings: Position[][]): string {
  const boundaries = rings.map((ring, i) => {
    const side = i === 0 ? "outerBoundaryIs" : "innerBoundaryIs";
    return `<${side}><LinearRing>${coordinates(ring)}</LinearRing></${side}>`;
  });
  return `<Polygon>${boundaries.join("")}</Polygon>`;
}

function shapeOf(geometry: Geometry): string {
  switch (geometry.type) {
    case "Point":
      return point(geometry.coordinates);
    case "MultiPoint":
      return several(geometry.coordinates.map(point));
    case "LineString":
      return line(geometry.coordinates);
    case "MultiLineString":
      return several(geometry.coordinates.map(line));
    case "Polygon":
      return polygon(geometry.coordinates);
    case "MultiPolygon":
      return several(geometry.coordinates.map(polygon));
    case "GeometryCollection":
      return several(geometry.geometries.map(shapeOf));
  }
}

/** Each column's type is the last of these that one of its cells needs. */
const types = ["int", "double", "string"];

function typesOf({ names, features }: ResultLayer): string[] {
  const needed = names.map(() => -1);
  for (const { cells } of features)
    cells.forEach((cell, i) => {
      if (cell !== null)
        needed[i] = Math.max(needed[i], typeof cell !== "number" ? 2 : cell === (cell | 0) ? 0 : 1);
    });
  return needed.map((type) => types[type] ?? "string");
}

/** A layer as KML 2.2: a placemark for each feature, named by its area's name or its first property, with all of them as typed data. */
export function* kmlLines(layer: ResultLayer): Generator<string> {
  const { result, features } = layer;
  const names = layer.names.map(escaped);
  const fields = typesOf(layer).map((type, i) => `<SimpleField name="${names[i]}" type="${type}"/>`);
  const title = layer.names[0] === "area" ? layer.names.indexOf("areaName") : 0;
  yield* [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>',
    `<name>${escaped(result.job)}</name>`,
    style,
    `<Schema name="row" id="row">${fields.join("")}</Schema>`,
  ];
  for (const { cells, geometry } of features) {
    const data = names.map((name, i) =>
      (cells[i] ?? null) === null ? "" : `<SimpleData name="${name}">${escaped(cells[i])}</SimpleData>`,
    );
    const extended = `<ExtendedData><SchemaData schemaUrl="#row">${data.join("")}</SchemaData></ExtendedData>`;
    const shape = geometry ? shapeOf(geometry) : "";
    yield `<Placemark><name>${escaped(cells[title] ?? cells[0] ?? "")}</name><styleUrl>#shape</styleUrl>${extended}${shape}</Placemark>`;
  }
  yield "</Document></kml>";
}

export function layerToKml(layer: ResultLayer): string {
  return `${[...kmlLines(layer)].join("\n")}\n`;
}
