import { inputError, type Source } from "@areaframe/base";
import type { Contents } from "./cells.ts";
import { readCsv } from "./csv/read-csv.ts";
import { decodeText, readWhole } from "./decode-text.ts";
import type { ReadOptions } from "./options.ts";
import { contentsOfRecords } from "./records.ts";
import { Table } from "./table.ts";

const saveAsCsv = "Save the table as CSV";

/** Files that are mistaken for tables: how each starts, what it is, and the way out. */
const otherFormats: [start: string, what: string, remedy: string][] = [
  [
    "\xd0\xcf\x11\xe0",
    "an old Excel workbook (.xls), or one with a password",
    "Save it as .xlsx with no password, or as CSV",
  ],
  [
    "\x1f\x8b",
    "compressed with gzip (as R's .rds and .RData are too)",
    "Unpack it, or save the table as CSV",
  ],
  ["\x28\xb5\x2f\xfd", "compressed with Zstandard", "Unpack it"],
  ["\xfd7zXZ", "compressed with xz", "Unpack it"],
  ["7z\xbc\xaf", "a 7-Zip archive", "Unpack it"],
  ["%PDF-", "a PDF document", saveAsCsv],
  ["SQLite format 3", "a GeoPackage or other SQLite database", `${saveAsCsv}, as ogr2ogr -f CSV does`],
  ["\0\0\x27\x0a", "a shapefile", "Save its attributes as CSV, as ogr2ogr -f CSV does"],
  ["II*\0", "a TIFF image", "Give a table here"],
  ["MM\0*", "a TIFF image", "Give a table here"],
  ["ARROW1", "an Arrow (Feather) file", `${saveAsCsv} or Parquet`],
  ["PARE\x15", "an encrypted Parquet file", "Save it without encryption"],
  ["<stata_dta>", "a Stata file", saveAsCsv],
  ["$FL2", "an SPSS file", saveAsCsv],
  ["\x03", "a dBASE (.dbf) or other binary file", saveAsCsv],
];

/** Whether a file is read as a workbook. Any other zip archive is then refused. */
export function isWorkbook(source: Source): boolean {
  return String.fromCharCode(...source.read(0, 4)) === "PK\x03\x04";
}

async function readContents(source: Source, options: ReadOptions): Promise<Contents> {
  const { name } = source;
  const start = String.fromCharCode(...source.read(0, 16));
  if (isWorkbook(source)) {
    return (await import("./xlsx/read-xlsx.ts")).readXlsx(name, readWhole(source), options);
  }
  if (start.startsWith("PAR1\x15"))
    return (await import("./parquet/read-parquet.ts")).readParquet(source, options);
  const other = otherFormats.find(([signature]) => start.startsWith(signature));
  if (other) throw inputError(name, `${name} is ${other[1]}, which is not read as a table. ${other[2]}.`);
  const whole = decodeText(name, readWhole(source), options);
  // A JSON text sequence (RFC 7464) has this mark before each record, which may take several lines.
  const text = whole.startsWith("\x1e") ? `[${whole.slice(1).split("\x1e").join(",")}]` : whole;
  if (/^\s*(?:\{\s*["'}]|\[\s*(?:[{[\]"]|null|-?[\d.]+\s*,|$))/.test(text)) {
    return (await import("./read-json.ts")).readJson(name, text, options);
  }
  if (/^\s*(?:\/[/*]|```).*\r?\n\s*[[{]/.test(text)) {
    throw inputError(
      name,
      `${name} starts with a comment or a code fence, which JSON does not allow. Delete it.`,
    );
  }
  if (/^\s*```/.test(text)) {
    throw inputError(
      name,
      `${name} starts with a code fence, which is no part of a table. Delete it and the last one.`,
    );
  }
  if (/^\s*<(?:\?xml|!doctype|html|table)/i.test(text)) {
    throw inputError(
      name,
      `${name} is a web page or XML, which is not read as a table. ${saveAsCsv} or .xlsx.`,
    );
  }
  return readCsv(name, text, options);
}

/** Reads CSV, xlsx, JSON or Parquet. The format is told by the contents, never by the name. */
export async function readTable(source: Source, options: ReadOptions): Promise<Table> {
  const contents = await readContents(source, options);
  if (contents.rowCount === 0)
    throw inputError(source.name, `${source.name} has no rows. Give at least one.`);
  return Table.of(contents, options);
}

/** A table of records in memory, such as a request's body or the attributes of polygons. */
export function tableFromRecords(name: string, records: readonly object[], options: ReadOptions): Table {
  return Table.of(contentsOfRecords(name, records, options), options);
}
