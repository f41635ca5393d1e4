/** The files that GDAL, QGIS and ArcGIS keep beside a raster. */
import { AreaframeError, countOf, fileNameOf, type Source } from "@areaframe/base";
import { rasterFault } from "./faults.ts";
import type { Affine } from "./grid.ts";
import { childrenOf, type XmlElement } from "./xml-element.ts";

/** What an .aux.xml file says of the raster and of one band. */
export interface AuxiliaryData {
  transform?: Affine;
  crs?: string;
  /** Whether it places the raster by control points. */
  hasControlPoints?: boolean;
  nodata?: string;
  band?: XmlElement;
  /** The text of an element of any band, counted from 0. */
  ofBand?(element: string, band: number): string | undefined;
  /** An item of the whole file's metadata. */
  item?(key: string): string | undefined;
}

const largestSidecar = 32 * 2 ** 20;

export function isSidecar({ name }: Pick<Source, "name">): boolean {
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

/** GDAL adds the bytes of a value that its text would round. */
function exactNodata(element: XmlElement | undefined): string | undefined {
  const hex = element?.attributes.le_hex_equiv ?? "";
  if (!/^[\da-f]{16}$/i.test(hex)) return undefined;
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, BigInt(`0x${hex}`));
  return String(view.getFloat64(0, true));
}

/** Reads GDAL's persistent auxiliary metadata, for a band counted from 1. */
export async function auxiliaryDataOf(source: Source, bandNumber: number): Promise<AuxiliaryData> {
  const file = sidecarOf(source, [".aux.xml"], "append");
  if (!file) return {};
  const { parseXml } = await import("./xml.ts");
  const root = parseXml(textOf(file));
  if (!root)
    throw rasterFault(file.name, "is not well-formed XML. Correct it, or move it away from the raster.");
  return auxiliaryIn(root, childrenOf(root, "PAMRasterBand"), bandNumber);
}

/** `bands` are the elements that describe one band each. Those of a VRT go by their order. */
export function auxiliaryIn(root: XmlElement, bands: XmlElement[], bandNumber: number): AuxiliaryData {
  const textIn = (parent: XmlElement | undefined, name: string): string | undefined =>
    childrenOf(parent, name)[0]?.text.trim() || undefined;
  const bandAt = (number: number): XmlElement | undefined =>
    root.name === "VRTDataset"
      ? bands[number - 1]
      : bands.find(({ attributes }) => Number(attributes.band) === number);
  const inDomain = (domain: string, name: string): XmlElement[] =>
    childrenOf(root, "Metadata")
      .filter(({ attributes }) => (attributes.domain ?? "") === domain)
      .flatMap((metadata) => childrenOf(metadata, name));
  // ArcGIS 9 wrote this as the root. Its system comes before the SRS, as in GDAL.
  const esri = root.name === "GeodataXform" ? root : inDomain("xml:ESRI", "GeodataXform")[0];
  const band = bandAt(bandNumber);
  const numbers = textIn(root, "GeoTransform")?.split(",").map(Number);
  return {
    transform: numbers && (Array.from({ length: 6 }, (_, i) => numbers[i]) as Affine),
    crs: textIn(childrenOf(esri, "SpatialReference")[0], "WKT") ?? textIn(root, "SRS"),
    hasControlPoints: [...childrenOf(root, "GCPList"), ...childrenOf(esri, "SourceGCPs")].some(
      ({ children }) => children.length > 0,
    ),
    nodata: exactNodata(childrenOf(band, "NoDataValue")[0]) ?? textIn(band, "NoDataValue"),
    band,
    ofBand: (element, index) => textIn(bandAt(index + 1), element),
    item: (key) => inDomain("", "MDI").find(({ attributes }) => attributes.key === key)?.text,
  };
}
