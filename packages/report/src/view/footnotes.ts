import type { Result } from "@areaframe/base";
import { detailsOf } from "./details.ts";
import type { ViewTable } from "./view.ts";

/** A flag, the letter that stands for it in tables, and its meaning. */
export interface Footnote {
  flag: string;
  mark: string;
  meaning: string;
}

const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** The flags that these tables show, lettered in order of appearance. */
export function footnotesOf(result: Result, tables: readonly ViewTable[]): Footnote[] {
  const meanings = new Map(Object.entries({ ...detailsOf(result).accuracyFlags, ...result.details.flags }));
  const shown = new Set(tables.flatMap(({ rows }) => rows.flatMap(({ flags }) => flags)));
  return [...shown].map((flag, i) => ({
    flag,
    mark: letters[i] ?? "*",
    meaning: meanings.get(flag) ?? flag,
  }));
}

export function marksOf(flags: readonly string[], footnotes: readonly Footnote[]): string {
  return footnotes.flatMap(({ flag, mark }) => (flags.includes(flag) ? mark : [])).join("");
}
