import type { Source } from "@areaframe/base";
import { decodeText } from "@areaframe/base/encodings";
import { readAll } from "./files.ts";
import { checkFileSize } from "./read-layer.ts";

/** The data of each placemark of a KML file, whatever its shape. */
export async function kmlAttributes(source: Source): Promise<object[]> {
  checkFileSize(source);
  const { kmlFeatures } = await import("./kml.ts");
  const features = kmlFeatures(source.name, decodeText(readAll(source))) as { properties: object }[];
  return features.map(({ properties }) => properties);
}
