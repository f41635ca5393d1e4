import {
  type FieldKind,
  inputError,
  layerFormatOf,
  quote,
  type Result,
  type RowShape,
  resultFormat,
  type Source,
} from "@areaframe/base";
import { decodeText, readWhole } from "../decode-text.ts";
import { parseJson } from "../parse-json.ts";
import { isRecord } from "../records.ts";

type Check = [expected: string, test: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === "string";
const isFigure = (value: unknown): boolean => value === null || Number.isFinite(value);
const listWith =
  (test: Check[1]): Check[1] =>
  (value) =>
    Array.isArray(value) && value.every(test);
const recordWith =
  (test: Check[1]): Check[1] =>
  (value) =>
    isRecord(value) && Object.values(value).every(test);
const optional = ([expected, test]: Check): Check => [
  expected,
  (value) => value === undefined || test(value),
];

const kinds: Record<FieldKind, Check> = {
  text: ["text", isText],
  "text?": ["text or null", (value) => value === null || isText(value)],
  number: ["a number", Number.isFinite],
  "number?": ["a number or null", isFigure],
  texts: ["a list of texts", listWith(isText)],
};
const namedFigures = optional(["an object of numbers", recordWith(isFigure)]);
const isRing = listWith((point) => Array.isArray(point) && point.length >= 2 && point.every(Number.isFinite));

const resultChecks: Record<string, Check> = {
  job: kinds.text,
  rows: ["a list of records", listWith(isRecord)],
  details: ["an object", isRecord],
  warnings: [
    "a list of codes and messages",
    listWith((item) => isRecord(item) && isText(item.code) && isText(item.message)),
  ],
};

const detailChecks: Record<string, Check> = {
  format: ["a whole number from 1", (value) => Number.isInteger(value) && (value as number) >= 1],
  version: kinds.text,
  summary: kinds.texts,
  recommended: optional(kinds.text),
  flags: ["an object of texts", recordWith(isText)],
  options: ["an object", isRecord],
  inputs: optional([
    "a list of files, each with its name, size and digest",
    listWith(
      (item) =>
        isRecord(item) &&
        isText(item.name) &&
        Number.isFinite(item.size) &&
        [item.sha256, item.etag, item.lastModified].every((mark) => mark === undefined || isText(mark)),
    ),
  ]),
  seed: optional(kinds.number),
  outlines: optional([
    "a list of outlines",
    listWith((item) => isRecord(item) && isText(item.area) && listWith(isRing)(item.rings)),
  ]),
};

function rowChecks({ fields }: RowShape): Record<string, Check> {
  const shape = Object.entries(fields);
  if (!shape.length) return {};
  const required = Object.fromEntries(shape.map(([name, kind]) => [name, kinds[kind]]));
  return {
    ...required,
    areaName: optional(kinds["text?"]),
    district: optional(kinds["text?"]),
    measure: optional(kinds.text),
    date: optional(kinds["text?"]),
    since: optional(kinds["text?"]),
    className: optional(kinds["text?"]),
    components: namedFigures,
    monteCarloError: namedFigures,
  };
}

/** Whether renderers that walk a value would run out of stack. */
function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth > 32 || Object.values(value).some((inner) => isTooDeep(inner, depth + 1));
}

/** Refuses a result that a later release saved in a format that this one does not know. */
export function checkFormat(file: string, details: unknown): void {
  if (!isRecord(details) || typeof details.format !== "number" || details.format <= resultFormat) return;
  const version = isText(details.version) ? ` (${quote(details.version)})` : "";
  const message = `${file} was saved by a newer areaframe${version} in format ${details.format}, and this one reads format ${resultFormat}. Update areaframe.`;
  throw inputError(file, message);
}

/** Opens a result that was saved as JSON, and checks all that results have in common, and the shape of its rows. */
export function parseResult(source: Source, shapeOf: (result: Result) => RowShape): Result {
  const file = source.name;
  const refuse = (reason: string): Error =>
    inputError(file, `${file} is not an areaframe result: ${reason}. Save one with --out result.json.`);
  const check = (record: Record<string, unknown>, checks: [string, Check][], path: string): void => {
    for (const [name, [expected, test]] of checks) {
      if (!test(record[name])) throw refuse(`${path}${name} should be ${expected}`);
    }
  };
  // A result is always saved as Unicode, so one that needs its encoding guessed has been through another program.
  const warn = (): never => {
    throw inputError(
      file,
      `${file} is not in UTF-8, so its labels cannot be read for sure. Save it as UTF-8.`,
    );
  };
  if (layerFormatOf(source) === "zip") throw refuse("it is a workbook or another zip");
  const text = decodeText(file, readWhole(source), { warn });
  if (!/^\s*\{/.test(text)) throw refuse("it is not a JSON object");
  const value = parseJson(file, text) as Record<string, unknown>;
  checkFormat(file, value.details);
  check(value, Object.entries(resultChecks), "");
  if (isTooDeep(value)) throw refuse("it is nested too deeply");
  const result = value as unknown as Result;
  check(result.details, Object.entries(detailChecks), "details.");
  const checks = Object.entries(rowChecks(shapeOf(result)));
  for (const [i, row] of result.rows.entries()) check(row, checks, `rows[${i}].`);
  return result;
}
