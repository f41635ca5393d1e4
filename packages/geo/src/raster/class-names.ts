/** The names of classes, from the sidecars in which GDAL (.aux.xml) and ArcGIS (.vat.dbf) keep them, or the file itself. */
import { AreaframeError, type Source, type Warn } from "@areaframe/base";
import { isVrt, rastersAmong } from "./open-raster.ts";
import { auxiliaryDataOf, sidecarOf } from "./sidecars.ts";
import { readDirectories } from "./tiff-directory.ts";
import { childrenOf, type XmlElement } from "./xml-element.ts";

interface Reading {
  warn: Warn;
  /** The encoding of a .dbf that does not name its own. */
  encoding?: string;
}

type Named = [value: unknown, name: unknown][];

/** In order of preference. CORINE's pixels hold its GRID_CODE, and its finest names are LABEL3. */
const valueTitles =
  `value pixelvalue pixelvalues pixelid rastervalue mapvalue mapcode gridcode classvalue classcode
  classid code codes class pixel valor valordopixel codigo codigodaclasse clccode dn id`.split(/\s+/);
const nameTitles = `name classname classnames label label3 category description classdescription landcover
  landcoverclass class descricao descripcion nome nombre classe clase legend legenda leyenda`.split(/\s+/);
/** The GDALRATFieldUsage of the columns of an attribute table. */
const usages = { name: "2", value: "5" };
const textType = "2";

function folded(title: string): string {
  return title
    .toLowerCase()
    .normalize("NFD")
    .replace(/[^a-z0-9]/g, "");
}

/** The columns of a legend that hold the values and the names, going by their titles. */
export function legendColumns(titles: readonly string[]): { value?: string; name?: string } {
  const find = (wanted: string[], taken?: string): string | undefined =>
    wanted.flatMap((word) => titles.filter((title) => title !== taken && folded(title) === word))[0];
  const value = find(valueTitles);
  return { value, name: find(nameTitles, value) };
}

function fromAuxiliary(band: XmlElement): Named {
  const categories = childrenOf(childrenOf(band, "CategoryNames")[0], "Category");
  if (categories.length) return categories.map(({ text }, value) => [value, text]);
  const [table] = childrenOf(band, "GDALRasterAttributeTable");
  const property = (name: string): string[] =>
    childrenOf(table, "FieldDefn").map((field) => childrenOf(field, name)[0]?.text.trim() ?? "");
  const titles = property("Name");
  const byTitle = legendColumns(titles);
  const columnOf = (role: "name" | "value"): number =>
    property("Usage").includes(usages[role])
      ? property("Usage").indexOf(usages[role])
      : titles.indexOf(byTitle[role] as string);
  const valueColumn = columnOf("value");
  const nameColumn = columnOf("name") >= 0 ? columnOf("name") : property("Type").indexOf(textType);
  return childrenOf(table, "Row").map((row, index) => {
    const cells = childrenOf(row, "F");
    const binned = Number(table.attributes.Row0Min ?? 0) + index * Number(table.attributes.BinSize ?? 1);
    return [valueColumn < 0 ? binned : cells[valueColumn]?.text, cells[nameColumn]?.text];
  });
}

async function fromValueTable(file: Source, { warn, encoding }: Reading): Promise<Named> {
  const { readDbf } = await import("../polygons/dbf.ts");
  const records = readDbf(file, { warn, encoding }).filter((record) => record !== null);
  const titles = Object.keys(records[0] ?? {});
  const isText = (title: string): boolean => records.some((record) => typeof record[title] === "string");
  const { value, name = titles.find((title) => title !== value && isText(title)) } = legendColumns(titles);
  return value && name ? records.map((record) => [record[value], record[name]]) : [];
}

function addNames(names: Map<string, string>, named: Named): void {
  for (const [value, name] of named) {
    const text = String(name ?? "").trim();
    const key = String(Number.parseFloat(String(value)));
    if (text && !names.has(key)) names.set(key, text);
  }
}

/** The band's item of GDAL_METADATA in which GDAL, from 3.12, keeps its attribute table. */
async function tableWithin(source: Source, bandNumber: number): Promise<XmlElement | undefined> {
  const xml = readDirectories(source, 1)[0].text("GdalMetadata", "utf-8").replaceAll("\0", "");
  if (!xml.includes('role="rat"')) return undefined;
  const items = (await import("./xml.ts")).parseXml(xml)?.children;
  return items?.find(
    ({ attributes: { role, sample } }) => role === "rat" && Number(sample) === bandNumber - 1,
  );
}

/** The names by class value. Each tile may name only the classes that it holds, so all are read. */
export async function classNamesBeside(
  sources: readonly Source[],
  bandNumber: number,
  reading: Reading,
): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  for (const source of rastersAmong(sources)) {
    const isMosaic = isVrt(source);
    const { band } = await (isMosaic ? (await import("./vrt.ts")).auxiliaryOfVrt : auxiliaryDataOf)(
      source,
      bandNumber,
    );
    if (band) addNames(names, fromAuxiliary(band));
    if (isMosaic) continue;
    const table = sidecarOf(source, [".vat.dbf"], "append") ?? sidecarOf(source, [".vat.dbf"], "replace");
    try {
      if (table) addNames(names, await fromValueTable(table, reading));
    } catch (error) {
      if (!(error instanceof AreaframeError)) throw error;
      reading.warn("class-names-unread", `The class names were not read. ${error.message}`);
    }
    const within = await tableWithin(source, bandNumber);
    if (within) addNames(names, fromAuxiliary(within));
  }
  return names;
}
