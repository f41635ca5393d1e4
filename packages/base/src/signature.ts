import { markedEncoding } from "./encodings.ts";
import type { Source } from "./source.ts";

export type LayerFormat = "geopackage" | "shapefile" | "flatgeobuf" | "kml" | "zip";

/** A comment, such as a licence, may come before the root of KML. */
const kmlHeadBytes = 2 ** 14;

function isKml(source: Source): boolean {
  const head = source.read(0, kmlHeadBytes);
  return /^\s*<(?:.*<)?(\w+:)?kml\b/s.test(new TextDecoder(markedEncoding(head)).decode(head));
}

/** The container or layer, other than GeoJSON, that a file's first bytes show it to be, whatever it is called. */
export function layerFormatOf(source: Source): LayerFormat | undefined {
  const signature = String.fromCharCode(...source.read(0, 15));
  if (signature === "SQLite format 3") return "geopackage";
  if (signature.startsWith("\0\0'\n")) return "shapefile";
  if (/^fgb.fgb/s.test(signature)) return "flatgeobuf";
  if (signature.startsWith("PK")) return "zip";
  return signature.includes("<") && isKml(source) ? "kml" : undefined;
}
