/** What GDAL keeps of a band beyond the TIFF's own tags: in the tag GDAL_METADATA, and before that in an .aux.xml file. */
import { quote } from "@areaframe/base";
import { rasterFault } from "./faults.ts";
import type { AuxiliaryData } from "./sidecars.ts";
import type { Directory } from "./tiff-directory.ts";
import type { XmlElement } from "./xml-element.ts";

/** A stored value stands for `value * scale + offset`, in `unit`. */
export interface Scaling {
  scale: number;
  offset: number;
  unit?: string;
}

/** Gives an item of a band, counted from 0, or else of the whole file. Its name is as GDAL_METADATA has it. */
export type Metadata = (name: string, band?: number) => string | undefined;

const elements = new Map([
  ["SCALE", "Scale"],
  ["OFFSET", "Offset"],
  ["UNITTYPE", "UnitType"],
  ["COLORINTERP", "ColorInterp"],
]);

export async function metadataOf(image: Directory, auxiliary: AuxiliaryData): Promise<Metadata> {
  const xml = image.text("GdalMetadata", "utf-8").replaceAll("\0", "");
  // Most files hold only statistics here, and need no parser.
  const matters = /role=|NODATA_VALUES/i.test(xml);
  const items = (matters && (await import("./xml.ts")).parseXml(xml)?.children) || [];
  return metadataIn(items, auxiliary);
}

export function metadataIn(items: readonly XmlElement[], auxiliary: AuxiliaryData): Metadata {
  return (name, band) => {
    const item = items.find(({ attributes: { name: key, role, sample } }) =>
      band === undefined
        ? key === name && sample === undefined
        : role?.toUpperCase() === name && Number(sample) === band,
    );
    const beside =
      band === undefined ? auxiliary.item?.(name) : auxiliary.ofBand?.(elements.get(name) ?? name, band);
    return beside ?? (item?.text.trim() || undefined);
  };
}

export function scalingOf(metadata: Metadata, band: number, file: string): Scaling {
  const numberOf = (name: string, fallback: number): number => {
    const text = metadata(name, band);
    const value = Number(text ?? fallback);
    if (Number.isFinite(value)) return value;
    const word = name.toLowerCase();
    throw rasterFault(
      file,
      `gives band ${band + 1} the ${word} ${quote(text ?? "")}, which is not a number. Set it with gdal_edit.py -${word}.`,
    );
  };
  return { scale: numberOf("SCALE", 1), offset: numberOf("OFFSET", 0), unit: metadata("UNITTYPE", band) };
}
