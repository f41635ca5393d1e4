/** The figures of a saved result beside those of a new run. */
import type { Result } from "@areaframe/base";
import type { VerifyRow } from "./results.ts";

/** Sums may differ in their last digits from one machine or release to another. */
const tolerance = 1e-9;
const mostListed = 1000;
/** What says how a result was made, and is no finding of it. */
const aboutTheRun = ["options", "inputs", "version", "format", "outlines"];
/** Sentences, which another release may word in its own way. */
const wording = ["summary", "flags", "accuracyFlags"];

export interface Comparison {
  compared: number;
  differing: number;
  /** The first of those that differ. */
  rows: VerifyRow[];
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

function textOf(value: unknown): string | null {
  return value === undefined ? null : (isRecord(value) ? JSON.stringify(value) : String(value)).slice(0, 300);
}

function isSame(saved: unknown, now: unknown): boolean {
  if (typeof saved !== "number" || typeof now !== "number") return saved === now;
  return Math.abs(saved - now) <= tolerance * Math.max(Math.abs(saved), Math.abs(now));
}

/** Rows by the texts that say what each is of, such as its variable, area and estimator. */
function byName(rows: Result["rows"]): Map<string, unknown> {
  const named = new Map<string, unknown>();
  const seen = new Map<string, number>();
  for (const row of rows) {
    const texts = Object.entries(row).flatMap(([field, value]) =>
      typeof value === "string" ? `${field} ${value}` : field === "area" && value === null ? "region" : [],
    );
    const name = texts.join(", ") || "row";
    const place = (seen.get(name) ?? 0) + 1;
    seen.set(name, place);
    named.set(place > 1 || texts.length === 0 ? `${name} (${place})` : name, row);
  }
  return named;
}

/** With `isSameRelease`, the sentences are compared too, and what only the new run has is a difference. */
export function compareResults(saved: Result, now: Result, isSameRelease: boolean): Comparison {
  const found: Comparison = { compared: 0, differing: 0, rows: [] };
  const compare = (before: unknown, after: unknown, name: string): void => {
    if (before === undefined && !isSameRelease) return;
    const isList = Array.isArray(before) && Array.isArray(after);
    if (isRecord(before) && isRecord(after) && !(isList && before.length !== after.length)) {
      for (const key of new Set([...Object.keys(before), ...Object.keys(after)]))
        compare(
          before[key],
          after[key],
          isList ? `${name}[${key}]` : `${name}${name.endsWith(":") ? " " : "."}${key}`,
        );
      return;
    }
    found.compared++;
    if (isSame(before, after) || ++found.differing > mostListed) return;
    const status = after === undefined ? "missing" : before === undefined ? "new" : "differs";
    found.rows.push({
      kind: "figure",
      name: name.replace(/:$/, ""),
      status,
      saved: textOf(before),
      now: textOf(after),
    });
  };
  const [before, after] = [saved, now].map(({ rows }) => byName(rows));
  for (const name of new Set([...before.keys(), ...after.keys()]))
    compare(before.get(name), after.get(name), `${name}:`);
  const skipped = isSameRelease ? aboutTheRun : [...aboutTheRun, ...wording];
  for (const name of Object.keys({ ...saved.details, ...now.details }))
    if (!skipped.includes(name)) compare(saved.details[name], now.details[name], `details.${name}`);
  if (isSameRelease)
    compare(
      ...([saved, now].map(({ warnings }) => warnings.map(({ code }) => code).join(", ")) as [
        string,
        string,
      ]),
      "warnings",
    );
  return found;
}
