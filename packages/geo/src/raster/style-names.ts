/** The names of classes in a raster's style: QGIS's .qml, or an .sld. */
import { AreaframeError, type Source, type Warn } from "@areaframe/base";
import { markedEncoding } from "@areaframe/base/encodings";
import { decodeUserText } from "@areaframe/base/user-text";
import type { XmlElement } from "./xml.ts";

const largest = 2 ** 25;

function entriesIn({ name, attributes, children }: XmlElement, parent = ""): XmlElement["attributes"][] {
  const isEntry =
    /^(paletteEntry|(\w+:)?ColorMapEntry)$/.test(name) || (name === "item" && parent === "colorrampshader");
  return isEntry ? [attributes] : children.flatMap((child) => entriesIn(child, name));
}

/** Each value with its label, or `undefined` if the file is no style. */
export async function namesInStyle(
  source: Source,
  reading: { warn: Warn; encoding?: string },
): Promise<[value: number, label: string][] | undefined> {
  const head = source.read(0, 1024);
  const isStyle = /^\s*<(?:.*<)?(qgis|(\w+:)?StyledLayerDescriptor)\b/s.test(
    new TextDecoder(markedEncoding(head)).decode(head),
  );
  if (!isStyle || source.size > largest) return undefined;
  const root = (await import("./xml.ts")).parseXml(
    decodeUserText(source.name, source.read(0, source.size), reading),
  );
  const entries = root ? entriesIn(root) : [];
  const { decode } = await import("saxen");
  if (entries.length)
    return entries.map(({ value, quantity, label = "" }) => [
      Number(value ?? quantity),
      decode(label).trim(),
    ]);
  const problem = root
    ? "is a style that names no classes of a raster. Save one of the kind Paletted, or give a table of values and names."
    : "is a style that is damaged or cut short. Save it again.";
  throw new AreaframeError("input", `${source.name} ${problem}`, { file: source.name, option: "legend" });
}
