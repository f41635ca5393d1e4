import { layerFormatOf, type Source } from "@areaframe/base";
import type { Attributes } from "./attributes.ts";
import { readDbf } from "./dbf.ts";
import type { LayerOptions } from "./layer.ts";
import { checkFileSize, featuresIn, mainFile } from "./read-layer.ts";

async function attributesIn(
  source: Source,
  options: LayerOptions,
): Promise<(Attributes | null)[] | undefined> {
  const format = layerFormatOf(source);
  if (format === "geopackage")
    return (await import("./geopackage.ts")).readGeoPackageAttributes(source, options);
  if (format === "shapefile") return readDbf((await import("./shapefile.ts")).dbfOf(source), options);
  if (/\.dbf$/i.test(source.name)) return readDbf(source, options);
  return (await featuresIn(source, options))?.features.map(({ properties }) => properties as Attributes);
}

/**
 * The attributes of a layer of any geometry, or of none: any but GeoJSON, loose or zipped, or a .dbf.
 * It is undefined if the files are none of these.
 */
export async function readAttributes(
  sources: readonly Source[],
  given: LayerOptions,
): Promise<Attributes[] | undefined> {
  let options: LayerOptions = { ...given, isTable: true };
  let source = mainFile(sources, options);
  checkFileSize(source);
  if (layerFormatOf(source) === "zip") {
    const { holdsLayer, openZip } = await import("./zip.ts");
    if (!holdsLayer(source)) return undefined;
    const { inner, layer } = openZip(source, options);
    [source, options] = [inner, { ...options, layer }];
  }
  return (await attributesIn(source, options))?.filter((record) => record !== null);
}
