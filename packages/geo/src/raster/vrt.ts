/** GDAL's virtual rasters, where they are plain mosaics. What else they can say is refused by name. */

import { AreaframeError, countOf, quote, type Source } from "@areaframe/base";
import type { SampleFormat } from "@areaframe/kernel/raster";
import { type Crs, mendModis, parseCrs } from "../crs/index.ts";
import { convertRemedy, rasterFault } from "./faults.ts";
import { checkedTransform } from "./georeference.ts";
import type { Rectangle } from "./grid.ts";
import { gridSlack } from "./grid.ts";
import { type Metadata, metadataIn, scalingOf } from "./metadata.ts";
import type { PlacedFile } from "./mosaic.ts";
import { givenNodata, taggedNodata } from "./nodata.ts";
import { chooseBand, type RasterOptions } from "./open-file.ts";
import { type AuxiliaryData, auxiliaryIn, textOf } from "./sidecars.ts";
import { type Layer, longestSide, type TiffBand } from "./tiff-band.ts";
import { TileFinder } from "./vrt-paths.ts";
import { childrenOf, parseXml, type XmlElement } from "./xml.ts";

const sampleTypes: Record<string, [bits: number, format: SampleFormat] | undefined> = {
  byte: [8, 1],
  int8: [8, 2],
  uint16: [16, 1],
  int16: [16, 2],
  uint32: [32, 1],
  int32: [32, 2],
  uint64: [64, 1],
  int64: [64, 2],
  float32: [32, 3],
  float64: [64, 3],
};
const plainParts =
  /^(Source(Filename|Band|Properties)|(Src|Dst)Rect|NODATA|UseMaskBand|Scale(Offset|Ratio))$/i;

/** A large VRT is parsed once, though both its pixels and its legend are asked for. */
const roots = new WeakMap<object, XmlElement>();

function rootOf(source: Source): XmlElement {
  const root = roots.get(source.reference) ?? parseXml(textOf(source));
  if (root?.name !== "VRTDataset")
    throw rasterFault(source.name, "is not well-formed XML. Make it again with gdalbuildvrt.");
  roots.set(source.reference, root);
  return root;
}

/** A VRT says of itself what an .aux.xml file says of a GeoTIFF. */
export function auxiliaryOfVrt(source: Source, bandNumber: number): AuxiliaryData {
  const root = rootOf(source);
  return auxiliaryIn(root, childrenOf(root, "VRTRasterBand"), bandNumber);
}

function notPlain(file: string, what: string): AreaframeError {
  return rasterFault(file, `has ${what}, so it is no plain mosaic, and is not read. ${convertRemedy}`);
}

function checkClass(file: string, { attributes: { subClass } }: XmlElement): void {
  if (subClass && subClass !== "VRTSourcedRasterBand")
    throw notPlain(file, `the subClass ${quote(subClass)}`);
}

function textIn(parent: XmlElement, name: string): string | undefined {
  return childrenOf(parent, name)[0]?.text.trim();
}

/** Where a source's pixels come from, and where they go. Without rectangles, they stay where they are. */
function placeOf(
  file: string,
  element: XmlElement,
  tile: string,
): Pick<Layer, keyof Rectangle | "shift"> | undefined {
  const [from, to] = ["SrcRect", "DstRect"].map((name) => {
    const [rectangle] = childrenOf(element, name);
    return rectangle && ["xOff", "yOff", "xSize", "ySize"].map((key) => Number(rectangle.attributes[key]));
  });
  if (!from && !to) return undefined;
  if (!from || !to || ![...from, ...to].every(Number.isFinite) || Math.min(from[2], from[3]) < 0)
    throw notPlain(file, `no sound SrcRect and DstRect for ${quote(tile)}`);
  if (Math.hypot(from[2] - to[2], from[3] - to[3]) > gridSlack)
    throw notPlain(file, `a SrcRect and a DstRect of unequal sizes, which resample ${quote(tile)}`);
  if ([...from, ...to].some((value) => Math.abs(value - Math.round(value)) > gridSlack))
    throw notPlain(file, `a SrcRect or DstRect that puts ${quote(tile)} between its pixels`);
  const [[column, row], [left, top, width, height]] = [from, to].map((own) => own.map(Math.round));
  return { left, top, right: left + width, bottom: top + height, shift: [column - left, row - top] };
}

function layerOf(element: XmlElement, band: TiffBand, finder: TileFinder, isMask: boolean): Layer {
  const file = band.file.name;
  if (!/^(Simple|Complex)Source$/i.test(element.name))
    throw notPlain(file, `a source of the kind ${element.name}`);
  const odd = element.children.find(({ name }) => !plainParts.test(name));
  if (odd) throw notPlain(file, `a source with ${odd.name}`);
  const [named] = childrenOf(element, "SourceFilename");
  const name = named?.text.trim();
  if (!name) throw notPlain(file, "a source with no SourceFilename");
  const [, ofMask, number] = /^(mask,)?([1-9]\d*)$/.exec(textIn(element, "SourceBand") ?? "1") ?? [];
  if (!number || (ofMask && !isMask))
    throw notPlain(file, `the SourceBand ${quote(textIn(element, "SourceBand"))}`);
  // GDAL reads these of a ComplexSource alone.
  const setting = (part: string): string | undefined =>
    /^Complex/i.test(element.name) ? textIn(element, part) : undefined;
  const [offset, ratio] = [Number(setting("ScaleOffset") ?? 0), Number(setting("ScaleRatio") ?? 1)];
  // gdalbuildvrt -addalpha marks each tile's ground so.
  const paints = isMask && ratio === 0 && offset > 0;
  if (!paints && (offset !== 0 || ratio !== 1))
    throw notPlain(file, "a source with ScaleRatio or ScaleOffset");
  const { RasterXSize, RasterYSize } = childrenOf(element, "SourceProperties")[0]?.attributes ?? {};
  const size: Layer["size"] =
    RasterXSize && RasterYSize ? [Number(RasterXSize), Number(RasterYSize)] : undefined;
  const [right, bottom] = size ?? [band.width, band.height];
  const nodata = setting("NODATA");
  const usesMask = nodata === undefined && /^(true|yes|on|1)$/i.test(setting("UseMaskBand") ?? "");
  return {
    ...(placeOf(file, element, name) ?? { left: 0, top: 0, right, bottom, shift: [0, 0] }),
    file: finder.find(name, named.attributes.relativeToVRT === "1"),
    bandNumber: Number(number),
    size,
    nodata,
    usesMask: usesMask || Boolean(ofMask),
    isOpaque: nodata === undefined && !usesMask,
    paints: paints || Boolean(ofMask),
  };
}

/** A band of a VRT, with none of its tiles opened. */
function stackOf(source: Source, element: XmlElement, finder: TileFinder, isMask: boolean): TiffBand {
  const { name: file } = source;
  checkClass(file, element);
  const [width, height] = ["rasterXSize", "rasterYSize"].map((key) => {
    const side = Number(rootOf(source).attributes[key]);
    if (Number.isInteger(side) && side > 0 && side <= longestSide) return side;
    throw rasterFault(
      file,
      `has no ${key} from 1 to ${countOf(longestSide, "pixel")}. Make it again with gdalbuildvrt.`,
    );
  });
  const { dataType = "Byte" } = element.attributes;
  const isSignedByte = childrenOf(element, "Metadata").some(({ children }) =>
    children.some(({ attributes, text }) => attributes.key === "PIXELTYPE" && text === "SIGNEDBYTE"),
  );
  const type = sampleTypes[isSignedByte && dataType === "Byte" ? "int8" : dataType.toLowerCase()];
  if (!Array.isArray(type)) throw notPlain(file, `the dataType ${quote(dataType)}`);
  const [bits, format] = type;
  const none = new Float64Array(0);
  const band: TiffBand = {
    ...{ width, height, bits, format, isSigned: format === 2, samples: 1, sample: 0, bigEndian: false },
    ...{ blockWidth: 256, blockHeight: 256, rowBytes: 32 * bits, offsets: none, sizes: none },
    // Only its name is wanted, and threads need no copy of its text.
    file: "path" in source.reference ? source.reference : { name: file, bytes: new Uint8Array(0) },
    compression: "none",
    predictor: 1,
  };
  const sources = element.children.filter(({ name }) => /Source$/i.test(name));
  return { ...band, stack: { ground: 0, layers: sources.map((own) => layerOf(own, band, finder, isMask)) } };
}

async function crsOfVrt(
  file: string,
  { crs }: AuxiliaryData,
  pixel: number,
  { warn }: RasterOptions,
): Promise<Crs> {
  if (crs)
    return mendModis(await parseCrs(crs, { file }), { file, flag: "--raster-crs", names: "", pixel }, warn);
  throw rasterFault(
    file,
    "names no coordinate system. Give it with --raster-crs, such as --raster-crs EPSG:5070.",
  );
}

/** The band that hides pixels, chosen as for a GeoTIFF. */
function maskElementOf(
  root: XmlElement,
  index: number,
  alpha: number,
  hasNodata: boolean,
): XmlElement | undefined {
  const bands = childrenOf(root, "VRTRasterBand");
  const [stored] = [bands[index], root].flatMap((owner) => childrenOf(owner, "MaskBand"));
  return childrenOf(stored, "VRTRasterBand")[0] ?? (alpha > index && !hasNodata ? bands[alpha] : undefined);
}

function alphaOf(bands: number, metadata: Metadata): number {
  return (bands === 2 || bands === 4) && /^alpha$/i.test(metadata("COLORINTERP", bands - 1) ?? "")
    ? bands - 1
    : -1;
}

/** `uploads` are the files that came with it, if it is in memory. */
export async function openVrt(
  source: Source,
  uploads: readonly Source[],
  options: RasterOptions,
  given: Crs | undefined,
): Promise<PlacedFile> {
  const { name: file, size } = source;
  const { warn, ignoresTag, maxUnpackedBytes = Infinity } = options;
  if (size > maxUnpackedBytes) {
    const message = `${file} has ${countOf(size, "byte")}, and the limit here is ${countOf(maxUnpackedBytes, "byte")}. Make a VRT of fewer tiles.`;
    throw new AreaframeError("limit", message, { file });
  }
  const root = rootOf(source);
  checkClass(file, root);
  const elements = childrenOf(root, "VRTRasterBand");
  if (elements.length === 0) throw rasterFault(file, "has no band. Make it again with gdalbuildvrt.");
  const auxiliary = auxiliaryOfVrt(source, options.band ?? 1);
  const metadata = metadataIn([], auxiliary);
  const alpha = alphaOf(elements.length, metadata);
  const index = chooseBand(file, elements.length, alpha, options);
  const finder = new TileFinder(source, uploads);
  const band = stackOf(source, elements[index], finder, false);
  const marks = taggedNodata(auxiliary.nodata, band, ignoresTag ? () => {} : warn);
  const ground = marks[0] ?? 0;
  const tagged = /^(1|true)$/i.test(textIn(elements[index], "HideNoDataValue") ?? "") ? [] : marks;
  const maskElement = maskElementOf(
    root,
    index,
    alpha,
    tagged.length > 0 || (alpha > 1 && Boolean(options.nodata?.length)),
  );
  if (maskElement && maskElement === elements[alpha]) {
    const message = `Band ${alpha + 1} of ${file} is marked as transparency (alpha), so pixels where it is 0 count as nodata. If it holds data, change its ColorInterp.`;
    warn("alpha-mask", message);
  }
  if (!auxiliary.transform)
    throw rasterFault(
      file,
      "has no GeoTransform, so its place on the ground is unknown. Warp it to a grid with gdalwarp -r near.",
    );
  const transform = checkedTransform(file, auxiliary.transform);
  return {
    band: { ...band, stack: { ground, layers: band.stack?.layers ?? [] } },
    mask: maskElement && stackOf(source, maskElement, finder, true),
    nodata: [...(ignoresTag ? [] : tagged), ...givenNodata(options.nodata ?? [], band)],
    unwritten: ground,
    ...scalingOf(metadata, index, file),
    transform,
    crs: given ?? (await crsOfVrt(file, auxiliary, transform[1], options)),
  };
}

/** The names that a VRT gives its tiles. */
export function tileNamesOf(source: Source): string[] {
  const within = ({ name, text, children }: XmlElement): string[] =>
    name === "SourceFilename" ? [text.trim()] : children.flatMap(within);
  return within(rootOf(source));
}
