/** From what interpreters wrote to the map's classes. */
import { AreaframeError, listOf, quote, type Warn } from "@areaframe/base";
import { type Identifiers, joinIdentifiers } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import { classesNamed, type Legend } from "../land/classes.ts";
import { pairsOf } from "../shared/pairs.ts";
import type { EstimateOptions } from "./options.ts";
import type { SampleFile } from "./read-rows.ts";

function keyOf(label: string): string {
  return label.normalize().trim().toLowerCase();
}

/** `--labels`, by each label's key. A label may hold commas. */
export function parseLabels(given: EstimateOptions["labels"] = {}): Map<string, string> {
  const classes = new Map<string, string>();
  for (const [label, value] of pairsOf(given, ([name]) => name !== undefined)) {
    const name = value.trim();
    if (!label || !name)
      throw usageError(
        "labels",
        `cannot be ${quote(given)}. Give each label and its class, such as Crop=1,Other=0.`,
      );
    const key = keyOf(label);
    if ((classes.get(key) ?? name) !== name)
      throw usageError("labels", `gives ${quote(label)} two classes. Keep one.`);
    classes.set(key, name);
  }
  return classes;
}

/** The classes or strata that there are, and the names that a legend gives them. */
export type Known = Identifiers & { classNames: Legend };

function classNamed(name: string, { names, classNames }: Known, file: string): string | undefined {
  const named = classesNamed(name, classNames);
  const mapped = named.filter((code) => names.includes(code));
  if (mapped.length < 2) return mapped[0] ?? named[0];
  const message = `${file}: ${quote(name)} is the name of the classes ${listOf(mapped)}. Say which is meant with --labels.`;
  throw new AreaframeError("input", message, { file, value: name });
}

/** Respells a field of every row as it is known: by `meanings`, then by code, then by name. What has no match stays. */
export function respell(
  files: readonly SampleFile[],
  field: "label" | "map" | "stratum",
  known: Known,
  warn: Warn,
  meanings: ReadonlyMap<string, string> = new Map(),
): void {
  for (const { table, rows } of files) {
    const written = [...new Set(rows.flatMap((row) => row[field] ?? []))];
    const meant = written.map((text) => meanings.get(keyOf(text)) ?? text);
    const names = [...new Set(meant)];
    const { indices } = joinIdentifiers({ file: table.name, names }, known, warn);
    const matches = new Map(
      names.map((name, i) => [name, known.names[indices[i]] ?? classNamed(name, known, table.name) ?? name]),
    );
    const spellings = new Map<string | undefined, string | undefined>(
      written.map((text, i) => [text, matches.get(meant[i])]),
    );
    for (const row of rows) row[field] = spellings.get(row[field]);
  }
}
