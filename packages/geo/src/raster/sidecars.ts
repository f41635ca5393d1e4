/** The files that GDAL, QGIS and ArcGIS keep beside a raster. */
import { AreaframeError, countOf, fileNameOf, type Source } from "@areaframe/base";
import { rasterFault } from "./faults.ts";
import type { Affine } from "./grid.ts";
import type { XmlElement } from "./xml.ts";

/** What an .aux.xml file says of the raster and of one band. */
export interface AuxiliaryData {
  transform?: Affine;
  crs?: string;
  nodata?: string;
  band?: XmlElement;
}

const largestSidecar = 32 * 2 ** 20;

export function isSidecar({ name }: Source): boolean {
  return /\.(xml|aux|dbf|cpg|tfw|tiff?w|wld|prj|msk|ovr)$/i.test(name);
}

/** The first sibling with one of these endings, which `append` to the raster's name or `replace` its own. */
export function sidecarOf(
  source: Source,
  endings: string[],
  naming: "append" | "replace",
): Source | undefined {
  const name = fileNameOf(source.name);
  const stem = naming === "append" ? name : name.replace(/\.[^.]*$/, "");
  return endings.reduce<Source | undefined>(
    (found, ending) => found ?? source.sibling(stem + ending),
    undefined,
  );
}

export function textOf(sidecar: Source): string {
  if (sidecar.size <= largestSidecar) return new TextDecoder().decode(sidecar.read(0, sidecar.size));
  const message = `${sidecar.name} has ${countOf(sidecar.size, "byte")}, and the limit for a sidecar is ${countOf(largestSidecar, "byte")}. Move it away from the raster.`;
  throw new AreaframeError("limit", message, { file: sidecar.name });
}

/** Reads GDAL's persistent auxiliary metadata, for a band counted from 1. */
export async function auxiliaryDataOf(source: Source, bandNumber: number): Promise<AuxiliaryData> {
  const file = sidecarOf(source, [".aux.xml"], "append");
  if (!file) return {};
  const { parseXml, childrenOf } = await import("./xml.ts");
  const root = parseXml(textOf(file));
  if (!root)
    throw rasterFault(file.name, "is not well-formed XML. Correct it, or move it away from the raster.");
  const textIn = (parent: XmlElement | undefined, name: string): string | undefined =>
    childrenOf(parent, name)[0]?.text.trim() || undefined;
  const band = childrenOf(root, "PAMRasterBand").find(
    ({ attributes }) => Number(attributes.band) === bandNumber,
  );
  const numbers = textIn(root, "GeoTransform")?.split(",").map(Number);
  return {
    transform: numbers && (Array.from({ length: 6 }, (_, i) => numbers[i]) as Affine),
    crs: textIn(root, "SRS"),
    nodata: textIn(band, "NoDataValue"),
    band,
  };
}
