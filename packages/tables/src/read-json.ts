import { inputError, listOf } from "@areaframe/base";
import type { Contents } from "./cells.ts";
import { checkRowCount, type ReadOptions } from "./options.ts";
import { parseJson } from "./parse-json.ts";
import { contentsOfRecords, isRecord } from "./records.ts";
import { flattenRow } from "./write/flatten.ts";
import { checkFormat } from "./write/parse-result.ts";

function areFeatures(value: unknown): value is { properties?: unknown }[] {
  const isFeature = (item: unknown): boolean =>
    isRecord(item) && item.type === "Feature" && "properties" in item;
  return Array.isArray(value) && value.length > 0 && value.every(isFeature);
}

function propertiesOf(file: string, features: { properties?: unknown }[], options: ReadOptions): Contents {
  const properties = features.map((feature) => feature?.properties);
  return contentsOfRecords(file, properties, { ...options, rowNoun: "feature" });
}

/** Reads a list of records, JSON Lines, a saved result, GeoJSON's properties or an object that holds one list. */
export function readJson(file: string, text: string, options: ReadOptions): Contents {
  if (/^\s*\{.*\}[ \t]*[\r\n]\s*\{/.test(text)) return readJsonLines(file, text, options);
  const value = parseJson(file, text);
  if (areFeatures(value)) return propertiesOf(file, value, options);
  if (!isRecord(value)) return contentsOfRecords(file, value as unknown[], options);
  if (value.type === "FeatureCollection" && Array.isArray(value.features))
    return propertiesOf(file, value.features, options);
  if (typeof value.job === "string" && Array.isArray(value.rows)) {
    checkFormat(file, value.details);
    const rows = value.rows.map((row) => (isRecord(row) ? flattenRow(row) : row));
    return contentsOfRecords(file, rows, options);
  }
  const lists = Object.keys(value).filter((key) => Array.isArray(value[key]) && isRecord(value[key][0]));
  if (lists.length === 1) return contentsOfRecords(file, value[lists[0]] as unknown[], options);
  if (Object.values(value).every((member) => typeof member !== "object" || member === null)) {
    return contentsOfRecords(file, [value], options);
  }
  const found = lists.length ? `several lists of records, ${listOf(lists)}` : "no list of records";
  throw inputError(file, `${file} holds ${found}. Save the table as [{"column": value, …}, …].`);
}

function readJsonLines(file: string, text: string, options: ReadOptions): Contents {
  const records: unknown[] = [];
  const lineNumbers: number[] = [];
  let line = 0;
  for (const [, written] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    if (!written.trim()) continue;
    const record = parseJson(file, written, line);
    if (!isRecord(record)) {
      throw inputError(
        file,
        `${file}, line ${line}, is not a record. Write each line as {"column": value, …}.`,
        line,
      );
    }
    checkRowCount(file, records.push(record), options);
    lineNumbers.push(line);
  }
  if (areFeatures(records)) return propertiesOf(file, records, options);
  return {
    ...contentsOfRecords(file, records, options),
    rowNoun: "line",
    rowNumber: (row) => lineNumbers[row],
  };
}
