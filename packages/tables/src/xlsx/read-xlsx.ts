/**
 * Reads one sheet of a workbook (ECMA-376). Whole-workbook libraries fill in every empty cell of every sheet,
 * so that one stray cell can exhaust memory, and they hide error values and the zeros that a format shows.
 */
import { AreaframeError, inputError, listOf, quote, suggestNames } from "@areaframe/base";
import { markedEncoding } from "@areaframe/base/encodings";
import { type ZipEntry, zipEntries } from "@areaframe/base/zip";
import type { Contents } from "../cells.ts";
import { layOut } from "../layout.ts";
import { foldName } from "../names.ts";
import { decoding, type ReadOptions, unpackingBudget } from "../options.ts";
import { noteSheets } from "./note-sheets.ts";
import { numberFormats } from "./number-formats.ts";
import { readSheet, sharedStrings } from "./sheet.ts";
import { decodeEntities, elementsNamed } from "./xml.ts";

interface Sheet {
  name: string;
  path: string;
  isHidden: boolean;
}

/** A sheet that unpacks to more than this is taken to hold data, without a look. */
const largestEmptySheet = 20_000;

/** A part's path without the differences that writers make: letter case, escapes and the kind of slash. */
function partName(path: string): string {
  const unescaped = path.replace(/(?:%[\da-f]{2})+/gi, (escaped) => {
    try {
      return decodeURIComponent(escaped);
    } catch {
      return escaped;
    }
  });
  return unescaped.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
}

function isSet(attribute?: string): boolean {
  return attribute === "1" || attribute === "true";
}

/** The XML parts of a workbook, unpacked on demand and within the limit. */
class Parts {
  /** By their `partName`. */
  readonly entries: Map<string, ZipEntry>;
  private readonly spend: (bytes: number) => void;

  constructor(file: string, bytes: Uint8Array, options: ReadOptions) {
    this.entries = new Map(zipEntries(bytes).map((entry) => [partName(entry.path), entry]));
    this.spend = unpackingBudget(file, options);
  }

  xml(path: string): string {
    const entry = this.entries.get(path);
    if (!entry) throw new Error(`The part ${path} is missing`);
    this.spend(entry.size);
    const bytes = entry.unpack();
    return new TextDecoder(markedEncoding(bytes), { fatal: true }).decode(bytes);
  }

  /** The parts to which a part refers; "" stands for the archive itself. */
  relations(path: string): { id?: string; type: string; path: string }[] {
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    const xml = this.xml(`${folder}_rels/${path.slice(folder.length)}.rels`);
    return elementsNamed(xml, "Relationship").map(({ Id, Type = "", Target = "" }) => ({
      id: Id,
      type: Type.slice(Type.lastIndexOf("/") + 1),
      path: partName(new URL(decodeEntities(Target), `file:///${folder}`).pathname),
    }));
  }

  hasCells({ path }: Sheet): boolean {
    return (
      (this.entries.get(path)?.size ?? 0) > largestEmptySheet ||
      /<(?:\w+:)?(?:v|is)[\s>]/.test(this.xml(path))
    );
  }
}

function findWorkbook(file: string, parts: Parts): { path: string; xml: string } {
  const relations = parts.entries.has("_rels/.rels") ? parts.relations("") : [];
  const path = relations.find(({ type }) => type === "officeDocument")?.path;
  // Word's and PowerPoint's files have a main part too.
  const xml = path && !path.endsWith(".bin") ? parts.xml(path) : "";
  if (path && /<(?:[\w.-]+:)?workbook[\s>]/.test(xml)) return { path, xml };
  const [what, remedy] = parts.entries.has("content.xml")
    ? ["an OpenDocument file (.ods)", "Save it as .xlsx or CSV"]
    : path?.endsWith(".bin") || parts.entries.has("xl/workbook.bin")
      ? ["a binary workbook (.xlsb)", "Save it as .xlsx or CSV"]
      : ["a zip archive that is not an xlsx workbook", "Unpack it, and give the table inside"];
  throw inputError(file, `${file} is ${what}, which is not read as a table. ${remedy}.`);
}

function chooseSheet(
  file: string,
  sheets: Sheet[],
  parts: Parts,
  { sheet: common, ownSheet, warn }: ReadOptions,
): Sheet {
  const wanted = ownSheet ?? common;
  const named = sheets.find(({ name }) => wanted !== undefined && foldName(name) === foldName(wanted));
  if (named) return named;
  const isOurs = [noteSheets.warnings, noteSheets.method].every((own) =>
    sheets.some(({ name }) => name === own),
  );
  const rest = sheets.filter(({ name }) => !Object.values<string>(noteSheets).includes(name));
  const offered = isOurs && rest.length > 0 ? rest : sheets;
  const [first, ...others] = offered.filter((sheet) => !sheet.isHidden && parts.hasCells(sheet));
  // One --sheet serves all of a job's workbooks, so one that offers no choice need not have it.
  if (
    wanted !== undefined &&
    (ownSheet || !first || others.length || sheets.some(({ isHidden }) => isHidden))
  ) {
    const hint = suggestNames(
      wanted,
      sheets.map(({ name }) => name),
    );
    throw new AreaframeError("input", `${file} has no sheet ${quote(wanted)}. ${hint}`, {
      file,
      ...(!ownSheet && { option: "sheet" }),
    });
  }
  if (!first)
    throw inputError(
      file,
      `${file} is empty. Give a header and at least one row on a sheet that is not hidden.`,
    );
  if (wanted !== undefined) {
    warn(
      "sheet-assumed",
      `${file} has no sheet ${quote(wanted)}, so its only one, ${quote(first.name)}, was read.`,
    );
  } else if (others.length) {
    const unread = listOf(others.map(({ name }) => name));
    warn(
      "sheet-assumed",
      `${file}: the first sheet, ${quote(first.name)}, was read, and not ${unread}. Choose one with --sheet, or add its name to the file's, as in ${quote(`#${others[0].name}`)}.`,
    );
  }
  return first;
}

export function readXlsx(file: string, bytes: Uint8Array, options: ReadOptions): Contents {
  const { grid, sheetHint } = decoding(file, "xlsx or zip", () => {
    const parts = new Parts(file, bytes, options);
    const { path: workbookPath, xml: workbook } = findWorkbook(file, parts);
    const relations = parts.relations(workbookPath);
    const sheetPaths = new Map(
      relations.filter(({ type }) => type === "worksheet").map(({ id, path }) => [id, path]),
    );
    const sheets = elementsNamed(workbook, "sheet").flatMap((attributes): Sheet[] => {
      const path = sheetPaths.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]);
      const isHidden = /hidden/i.test(attributes.state ?? "");
      return path ? [{ name: decodeEntities(attributes.name ?? ""), path, isHidden }] : [];
    });
    const sheet = chooseSheet(file, sheets, parts, options);
    const [stringsPath, stylesPath] = ["sharedStrings", "styles"].map(
      (wanted) => relations.find(({ type }) => type === wanted)?.path ?? "",
    );
    const countsFrom1904 = isSet(elementsNamed(workbook, "workbookPr")[0]?.date1904);
    const [calculation = {}] = elementsNamed(workbook, "calcPr");
    const shared = {
      // Some programs refer to a list of strings that they do not write.
      strings: parts.entries.has(stringsPath) ? sharedStrings(parts.xml(stringsPath)) : [],
      awaitsCalculation: isSet(calculation.fullCalcOnLoad) || !isSet(calculation.calcCompleted ?? "1"),
      formats: stylesPath ? numberFormats(parts.xml(stylesPath), countsFrom1904) : [],
    };
    const others = sheets.filter((other) => other !== sheet).map(({ name }) => name);
    return {
      grid: readSheet(file, parts.xml(sheet.path), shared, options),
      sheetHint: others.length
        ? ` The sheet ${quote(sheet.name)} was read; the workbook also has ${listOf(others)}, which ${options.ownSheet ? "the name after #" : "--sheet"} chooses.`
        : "",
    };
  });
  return layOut(grid, options, sheetHint);
}
