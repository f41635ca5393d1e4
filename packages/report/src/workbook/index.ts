import { countOf, type Declaration, flagOf, isBlind, marksText, type Result } from "@areaframe/base";
import { noteSheets, rowSheet, type Sheet, sheetsToXlsx } from "@areaframe/tables/workbook";
import type { ReportSettings } from "../html/index.ts";
import { methodOf } from "../html/methods.ts";
import { detailsOf } from "../view/details.ts";
import { recommendedFor } from "../view/reading.ts";
import { accuracySheets } from "./accuracy-sheets.ts";
import { transitionSheets } from "./transition-sheets.ts";

type Line = (string | number)[];

const withheld =
  "Left out, since this sample is blind. The result saved as .html has it, and so has the design.";

function dataSheet(result: Result, { kind, rows }: Declaration): Sheet {
  const { details } = result;
  const name = kind === "estimate" ? "Estimates" : kind === "draw" ? "Sample" : "Results";
  const sheet = { name, ...rowSheet(result, rows) };
  const isRecommended = (row: number): boolean =>
    result.rows[row].estimator === recommendedFor(result, result.rows[row].variable);
  const hasChoice = details.recommended !== undefined && !result.rows.every((_, row) => isRecommended(row));
  return hasChoice ? { ...sheet, isBold: isRecommended } : sheet;
}

/** Where estimators compete, the recommended one's rows alone, led by the whole region's. */
function answerSheets(result: Result, { header, rows, isBold }: Sheet): Sheet[] {
  if (!isBold || detailsOf(result).errorMatrix) return [];
  const [area, district] = ["area", "district"].map((name) => header.indexOf(name));
  const chosen = rows.filter((_, i) => isBold(i));
  if (chosen.length === 0) return [];
  const region = chosen.filter((row) => area >= 0 && (row[area] ?? row[district] ?? null) === null);
  const named = region.map((row) => Array.from(row, (cell, i) => (i === area ? "Whole region" : cell)));
  return [
    { name: noteSheets.answer, header, rows: [...named, ...chosen.filter((row) => !region.includes(row))] },
  ];
}

function warningsSheet(result: Result): Sheet {
  const rows: Line[] = [
    ...result.warnings.map(({ code, message }) => ["warning", code, isBlind(result) ? withheld : message]),
    ...Object.entries({ ...detailsOf(result).accuracyFlags, ...result.details.flags }).map(
      ([flag, meaning]) => ["flag", flag, meaning],
    ),
  ];
  if (rows.length === 0) rows.push(["", "", "There are no warnings, and no row has a flag."]);
  return { name: noteSheets.warnings, header: ["kind", "code", "meaning"], rows, isProse: true };
}

function optionLines(options: Record<string, unknown>): Line[] {
  return Object.entries(options)
    .filter(([, value]) => value !== false)
    .map(([name, value]) => {
      const texts = [value].flat().map((item) => (typeof item === "object" ? JSON.stringify(item) : item));
      return [flagOf(name), typeof value === "number" ? value : texts.join(", ")];
    });
}

function methodSheet(result: Result, declared: Declaration, data: Sheet, command?: string): Sheet {
  const { job, details } = result;
  const { summary, recommended, seed, version, options, inputs = [] } = details;
  const key =
    "A row with no area is the whole region, or else a district. The cv is a fraction. An empty figure does not apply or could not be computed. The sheet Warnings explains the flags.";
  const rows: (Line | false)[] = [
    ["job", `areaframe ${job}`],
    ...(isBlind(result) ? [withheld] : summary).map((sentence) => ["summary", sentence]),
    recommended !== undefined && [
      "recommended",
      `${[...new Set([recommended, ...Object.values(details.recommendedByVariable ?? {})])].join(" or ")}${data.isBold ? ", whose rows are bold" : ""}`,
    ],
    typeof details.unit === "string" && ["unit", details.unit],
    ...methodOf(result, declared).map((paragraph) => ["method", paragraph]),
    declared.kind === "estimate" && ["columns", key],
    ["version", version],
    seed !== undefined && options.seed === undefined && ["seed", seed],
    ...(isBlind(result) ? [["command", withheld]] : optionLines(options)),
    command !== undefined && !isBlind(result) && ["command", command],
    ...(isBlind(result)
      ? []
      : inputs.map((input) => [
          "input",
          `${input.name}, ${countOf(input.size, "byte")}, ${marksText(input)}`,
        ])),
  ];
  const lines = rows.filter((row) => row !== false);
  return { name: noteSheets.method, header: ["item", "value"], rows: lines, isProse: true };
}

export async function resultToXlsx(
  result: Result,
  declared: Declaration,
  { command }: ReportSettings = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const data = dataSheet(result, declared);
  return sheetsToXlsx([
    ...(declared.kind === "estimate" ? answerSheets(result, data) : []),
    data,
    ...transitionSheets(result),
    ...accuracySheets(result),
    warningsSheet(result),
    methodSheet(result, declared, data, command),
  ]);
}
