/** From what interpreters wrote to the map's classes. */
import { AreaframeError, listOf, quote, type Warn } from "@areaframe/base";
import { type Identifiers, joinIdentifiers } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import { classesNamed, type Legend } from "../land/classes.ts";
import { pairsOf } from "../shared/pairs.ts";
import { type LabelRow, rowsIn, type SampleFile, withFields } from "./label-rows.ts";
import type { EstimateOptions } from "./options.ts";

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

/** The labels of some rows, date by date. */
function labelsByDate(rows: readonly LabelRow[]): string[][] {
  const dates = rows.find(({ earlier }) => earlier)?.earlier ?? [];
  return [
    ...dates.map((_, d) => rows.flatMap(({ earlier }) => earlier?.[d] ?? [])),
    rows.flatMap(({ label }) => label ?? []),
  ];
}

/** Every label of every date. */
export function labelsIn(files: readonly SampleFile[]): string[] {
  return files.flatMap(({ rows }) => labelsByDate(rows).flat());
}

export function mapClassesIn(files: readonly SampleFile[]): string[] {
  return rowsIn(files).flatMap(({ map }) => map ?? []);
}

/** The files with each label renamed. `date` is the place of its date. */
export function relabelled(
  files: readonly SampleFile[],
  rename: (label: string, date: number) => string,
): SampleFile[] {
  return withFields(files, ({ label, earlier }) => ({
    label: label && rename(label, earlier?.length ?? 0),
    earlier: earlier?.map(rename),
  }));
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

/** Gives each of some texts as it is known: by `meanings`, then by code, then by name. What has no match stays. */
function spellerOf(
  texts: readonly string[],
  file: string,
  known: Known,
  warn: Warn,
  meanings: ReadonlyMap<string, string> = new Map(),
): (text: string) => string {
  const written = [...new Set(texts)];
  const meant = written.map((text) => meanings.get(keyOf(text)) ?? text);
  const names = [...new Set(meant)];
  const { indices } = joinIdentifiers({ file, names }, known, warn);
  const matches = new Map(
    names.map((name, i) => [name, known.names[indices[i]] ?? classNamed(name, known, file) ?? name]),
  );
  const spellings = new Map(written.map((text, i) => [text, matches.get(meant[i])]));
  return (text) => spellings.get(text) as string;
}

export function respelt(
  files: readonly SampleFile[],
  field: "map" | "stratum",
  known: Known,
  warn: Warn,
): SampleFile[] {
  return files.flatMap((file) => {
    const spell = spellerOf(
      file.rows.flatMap((row) => row[field] ?? []),
      file.table.name,
      known,
      warn,
    );
    return withFields([file], ({ [field]: text }) => ({ [field]: text && spell(text) }));
  });
}

export function withKnownLabels(
  files: readonly SampleFile[],
  known: Known,
  meanings: ReadonlyMap<string, string>,
  warn: Warn,
): SampleFile[] {
  return files.flatMap((file) => {
    const spellers = labelsByDate(file.rows).map((labels) =>
      spellerOf(labels, file.table.name, known, warn, meanings),
    );
    return relabelled([file], (label, date) => spellers[date](label));
  });
}
