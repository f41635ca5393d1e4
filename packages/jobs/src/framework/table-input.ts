/** What an option that takes a table may hold: records, a file, one sheet of a workbook, or a layer's attributes. */
import {
  AreaframeError,
  flagOf,
  type InputFile,
  isAddress,
  layerFormatOf,
  type Source,
  type Warn,
} from "@areaframe/base";
import type { ReadOptions, Table } from "@areaframe/tables";
import { isInputFile } from "./schema/fields.ts";

/** The part of a job's context that finds and reads its inputs. */
interface Inputs {
  readonly readOptions: ReadOptions;
  readonly warn: Warn;
  option(name: string): unknown;
  sources(option: string): Source[];
  open(option: string, path: string): Source;
}

/** The name of a sheet or layer may hold "#", but no slash. */
const fileAndPart = /^(.*?\.(?:xls[xm]|gpkg|zip))#([^/\\]+)$/i;

/** Whether a file is worth loading the readers of layers for. */
function mayBeLayer(source: Source): boolean {
  const format = layerFormatOf(source);
  return (format !== undefined && format !== "zip") || /\.(dbf|zip|kmz|gdbtable)(#|$)/i.test(source.name);
}

const sidecarEnding = /\.(shx|dbf|prj|cpg|qpj|qix|sbn|sbx|shp\.xml|gpkg-(wal|shm|journal))$/i;

/** What an option holds, as one value for each table. The parts of a shapefile stay together. */
export function separateTables(option: string, value: unknown): unknown[] {
  const isFile = (item: unknown): boolean => typeof item === "string" || isInputFile(item);
  if (!Array.isArray(value) || value.length === 0 || !value.every(isFile)) return [value];
  const nameOf = (item: string | InputFile): string => (typeof item === "string" ? item : item.name);
  const stemOf = (item: string | InputFile): string =>
    nameOf(item)
      .replace(/\.(shp\.xml|[^.]*)$/i, "")
      .toLowerCase();
  const layers = new Set(value.filter((item) => /\.(shp|gpkg)$/i.test(nameOf(item))).map(stemOf));
  const sidecars = value.filter((item) => sidecarEnding.test(nameOf(item)) && layers.has(stemOf(item)));
  const mains = value.filter((item) => !sidecars.includes(item));
  const repeated = mains.find((item, i) => mains.indexOf(item) < i);
  if (repeated !== undefined) {
    throw new AreaframeError("usage", `${nameOf(repeated)} is given twice. Give each file once.`, { option });
  }
  return mains.map((main) =>
    typeof main === "string" ? main : [main, ...sidecars.filter((item) => stemOf(item) === stemOf(main))],
  );
}

/** The files of a table option, unless it holds records, and the sheet or layer named as in `book.xlsx#Frame`. */
export function tableFiles(context: Inputs, option: string): { sources: Source[]; part?: string } {
  const value = context.option(option);
  if (isAddress(value)) {
    const [source] = context.sources(option);
    const name = source.name + (/#.*/s.exec(value)?.[0] ?? "");
    const part = fileAndPart.exec(name)?.[2];
    return { sources: [part ? { ...source, name } : source], part };
  }
  const [, file, part] = (typeof value === "string" && fileAndPart.exec(value)) || [];
  let sources: Source[];
  try {
    // The whole name is tried first: a file that has it wins, and a batch notes that none had.
    sources = context.sources(option);
  } catch (error) {
    if (!file || !(error instanceof AreaframeError)) throw error;
    return { sources: [{ ...context.open(option, file), name: value as string }], part };
  }
  const isUpload = sources.length > 0 && [value].flat().every(isInputFile);
  return { sources, part: isUpload ? fileAndPart.exec(sources[0].name)?.[2] : undefined };
}

/** A layer's files without its name on theirs, since what lies beside a file is found by the file's own name. */
export function layerFiles(sources: Source[], layer?: string): Source[] {
  if (!layer) return sources;
  return sources.map((source) => ({ ...source, name: fileAndPart.exec(source.name)?.[1] ?? source.name }));
}

/** The attributes of a layer, if that is what the files are. */
async function layerRecords(
  context: Inputs,
  option: string,
  sources: Source[],
  layer?: string,
): Promise<object[] | undefined> {
  if (!sources.some(mayBeLayer)) return undefined;
  const { readAttributes } = await import("@areaframe/geo/polygons");
  const { warn, encoding, maxRows, maxUnpackedBytes } = context.readOptions;
  const files = layerFiles(sources, layer);
  return readAttributes(files, { option, layer, warn, encoding, maxFeatures: maxRows, maxUnpackedBytes });
}

/** The whole table of an option, and whether it came from a workbook whose sheet `--sheet` chooses. */
export async function readTableInput(
  context: Inputs,
  option: string,
): Promise<{ table: Table; obeysSheet?: boolean }> {
  const { isWorkbook, readTable, tableFromRecords } = await import("@areaframe/tables");
  const { sources, part } = tableFiles(context, option);
  const [source, another] = sources;
  if (!source)
    return { table: tableFromRecords(option, context.option(option) as object[], context.readOptions) };
  const records = await layerRecords(context, option, sources, part);
  if (records) {
    const file = (sources.find(({ name }) => /\.shp$/i.test(name)) ?? source).name;
    if (records.length) return { table: tableFromRecords(file, records, context.readOptions) };
    throw new AreaframeError("input", `${file} has no features. Give at least one.`, { file });
  }
  if (another) throw new AreaframeError("usage", `${flagOf(option)} takes one file.`, { option });
  const hasSheets = isWorkbook(source);
  if (part && !hasSheets) {
    const message = `${source.name} is not a workbook, whatever its name, so it has no sheets and was read whole.`;
    context.warn("sheet-unused", message);
  }
  const table = await readTable(source, { ...context.readOptions, ownSheet: part });
  return { table, obeysSheet: hasSheets && !part };
}
