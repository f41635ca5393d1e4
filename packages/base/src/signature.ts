import type { Source } from "./source.ts";

/** The container or binary layer that a file's first bytes show it to be, whatever it is called. */
export function layerFormatOf(source: Source): "geopackage" | "shapefile" | "zip" | undefined {
  const signature = String.fromCharCode(...source.read(0, 15));
  if (signature === "SQLite format 3") return "geopackage";
  if (signature.startsWith("\0\0'\n")) return "shapefile";
  return signature.startsWith("PK") ? "zip" : undefined;
}
