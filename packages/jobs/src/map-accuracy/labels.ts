/** From what interpreters wrote to the map's classes. */
import { AreaframeError, listOf, quote, type Warn } from "@areaframe/base";
import { type Identifiers, joinIdentifiers } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import { classesNamed, type Legend } from "../land/classes.ts";
import { pairsOf } from "../shared/pairs.ts";
import type { EstimateOptions } from "./options.ts";
import type { LabelRow, SampleFile } from "./read-rows.ts";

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

/** What `--classes` makes of the classes. */
export interface Merging {
  /** The groups, which a label may name directly. */
  groups: Legend;
  classOf(name: string): string;
  /** The class that the list names first. */
  first?: string;
}

/** Some of a file's rows, or as much of them as holds a name. */
type Named = Pick<SampleFile, "table"> & { rows: Pick<LabelRow, "label" | "map" | "stratum">[] };

/** Whatever holds a label: each file's rows, and with `--dates` their labels of each earlier date. */
export function labelsIn(files: readonly SampleFile[]): Named[] {
  return files.flatMap(({ table, rows }) => {
    const dates = rows.find(({ earlier }) => earlier)?.earlier ?? [];
    return [
      ...dates.map((_, d) => ({ table, rows: rows.flatMap(({ earlier }) => earlier?.[d] ?? []) })),
      { table, rows },
    ];
  });
}

/** The classes or strata that there are, and the names that a legend gives them. */
export type Known = Identifiers & { classNames: Legend; merging?: Merging };

function classNamed(name: string, { names, classNames, merging }: Known, file: string): string | undefined {
  if (merging && classesNamed(name, merging.groups).length) return name;
  const named = classesNamed(name, classNames);
  const mapped = named.filter((code) => names.includes(code));
  if (new Set(mapped.map((code) => merging?.classOf(code) ?? code)).size < 2) return mapped[0] ?? named[0];
  const message = `${file}: ${quote(name)} is the name of the classes ${listOf(mapped)}. Merge them with --classes '${name}=${mapped.join("+")}', or if only one is meant, say which with --labels.`;
  throw new AreaframeError("input", message, { file, value: name });
}

/** Respells a field of every row as it is known: by `meanings`, then by code, then by name. What has no match stays. */
export function respell(
  files: readonly Named[],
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
