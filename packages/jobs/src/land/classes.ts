/** The one grammar of classes: `1,5`, legend names, `41..43`, and groups such as `corn=1+26,other=*`. */
import { AreaframeError, countOf, isUnmapped, listOf, quote, suggestNames } from "@areaframe/base";
import { usageError } from "../framework/usage.ts";
import type { ClassItem } from "./options.ts";

/** The names of classes, by their values as text. */
export type Legend = ReadonlyMap<string, string>;

/** One item of a list of classes, as it was written. What a range or `*` holds depends on the map. */
export interface ClassChoice {
  /** The group's name, or else the item's text. */
  name: string;
  isGroup: boolean;
  /** The classes that it names one by one. */
  values: string[];
  ranges: [first: number, last: number][];
  /** Whether it takes every class that no other item does. */
  takesRest: boolean;
}

/** Classes that count as one. */
export interface ClassGroup {
  name: string;
  classes: string[];
}

type Members = Pick<ClassChoice, "values" | "ranges" | "takesRest">;

/** The option that gave a list, and what to do if it names a class where none has a name. */
interface Asking {
  option?: string;
  remedy?: string;
}

const whole = /^[+-]?\d+$/;
const range = /^([+-]?\d+)\s*\.\.\s*([+-]?\d+)$/;

function keyOf(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/\s*([,+])\s*/g, "$1")
    .replace(/\s+/g, " ")
    .trim();
}

/** The classes that have this name, in any letter case. */
export function classesNamed(name: string, legend: Legend): string[] {
  const key = keyOf(name);
  return [...legend].filter(([, known]) => keyOf(known) === key).map(([value]) => value);
}

/** Some classes in a message: `classes "1" and "5"`. */
export function classList(names: readonly string[]): string {
  return `${names.length === 1 ? "class" : "classes"} ${listOf(names, 8)}`;
}

function membersOf(written: string, legend: Legend): Members | undefined {
  const text = written.trim();
  const none = { values: [], ranges: [], takesRest: false };
  if (whole.test(text)) return { ...none, values: [String(Number(text))] };
  const values = classesNamed(text, legend);
  if (values.length) return { ...none, values };
  const [, first, last] = range.exec(text) ?? [];
  if (first) return { ...none, ranges: [[Number(first), Number(last)]] };
  return text === "*" ? { ...none, takesRest: true } : undefined;
}

/**
 * Reads text that was cut at a sign. A legend's names may hold that sign, so the longest run of pieces that can be
 * read is taken each time. `unread` is the first piece that is in no such run.
 */
function readRuns<Value>(
  pieces: readonly string[],
  sign: string,
  legend: Legend,
  read: (text: string) => Value | undefined,
): { runs: Value[]; unread?: string } {
  const signsIn = (name: string): number => name.split(sign).length - 1;
  const mostSigns = [...legend.values()].reduce((count, name) => count + signsIn(name), 0);
  const runs: Value[] = [];
  for (let start = 0, end = 0; start < pieces.length; start = end) {
    let run: Value | undefined;
    for (end = Math.min(pieces.length, start + 1 + mostSigns); end > start; end--) {
      run = read(pieces.slice(start, end).join(sign));
      if (run !== undefined) break;
    }
    if (run === undefined) return { runs, unread: pieces[start] };
    runs.push(run);
  }
  return { runs };
}

function joined(parts: readonly Members[]): Members {
  return {
    values: [...new Set(parts.flatMap(({ values }) => values))],
    ranges: parts.flatMap(({ ranges }) => ranges),
    takesRest: parts.some(({ takesRest }) => takesRest),
  };
}

function groupIn(text: string, sign: number, legend: Legend): { runs: Members[]; unread?: string } {
  return readRuns(text.slice(sign + 1).split("+"), "+", legend, (member) => membersOf(member, legend));
}

/** A group's name holds no comma, but it may hold "=", as its members' may. */
function choiceOf(text: string, legend: Legend): ClassChoice | undefined {
  const plain = membersOf(text, legend);
  if (plain) return { name: text.trim(), isGroup: false, ...plain };
  for (const { index } of text.split(",")[0].matchAll(/=/g)) {
    const { runs, unread } = groupIn(text, index, legend);
    if (unread === undefined) return { name: text.slice(0, index).trim(), isGroup: true, ...joined(runs) };
  }
  return undefined;
}

function refuseUnread(item: string, legend: Legend, { option = "classes", remedy }: Asking): never {
  const name = (item.includes("=") ? groupIn(item, item.indexOf("="), legend).unread : undefined) ?? item;
  if (name.trim() === "")
    throw usageError(option, `cannot be ${quote(item)}. Write a group as in corn=1+26.`);
  if (/^[\d\s.]+(\+[\d\s.]+)+$/.test(name))
    throw usageError(option, `has no name for ${quote(name)}. Write a group as in corn=1+26.`);
  const problem = legend.size
    ? `but no class has that name. ${suggestNames(name, [...new Set(legend.values())])}`
    : `but the classes have no names. ${remedy ?? "Give its value, or a table of values and names with --legend."}`;
  throw usageError(option, `names ${quote(name.trim())}, ${problem}`);
}

function checkChoices(choices: readonly ClassChoice[], option = "classes"): void {
  const hasGroups = choices.some(({ isGroup }) => isGroup);
  for (const { name, isGroup, ranges } of choices) {
    if (isGroup && (name === "" || isUnmapped(name)))
      throw usageError(option, `cannot call a group ${quote(name)}. Name it as in corn=1+26.`);
    // In corn=1,26 the comma is more likely a slip than a class of its own.
    if (hasGroups && !isGroup && (whole.test(name) || range.test(name)))
      throw usageError(
        option,
        `names no group for ${name}. Join a group's classes with +, as in corn=1+26,soy=5.`,
      );
    for (const [first, last] of ranges)
      if (first > last)
        throw usageError(option, `has the range ${first}..${last}. Write it as ${last}..${first}.`);
  }
  const rests = choices.filter(({ takesRest }) => takesRest).length;
  if (rests > 1) throw usageError(option, `has * in ${countOf(rests, "item")}. Only one can take the rest.`);
}

/** The items of a list, in the order given. Groups of one name are joined. */
export function parseClasses(
  items: readonly ClassItem[],
  legend: Legend,
  asking: Asking = {},
): ClassChoice[] {
  const { runs, unread } = readRuns(items.map(String), ",", legend, (text) => choiceOf(text, legend));
  if (unread !== undefined) refuseUnread(unread, legend, asking);
  const byName = new Map<string, ClassChoice>();
  for (const choice of runs) {
    const earlier = byName.get(choice.name) ?? choice;
    const isGroup = earlier.isGroup || choice.isGroup;
    byName.set(choice.name, { name: choice.name, isGroup, ...joined([earlier, choice]) });
  }
  checkChoices([...byName.values()], asking.option);
  return [...byName.values()];
}

/** Whether an item names a class, by itself or in a range. */
export function namesClass(
  { values, ranges }: Pick<ClassChoice, "values" | "ranges">,
  name: string,
): boolean {
  return (
    values.includes(name) || ranges.some(([first, last]) => Number(name) >= first && Number(name) <= last)
  );
}

/**
 * The classes of each item, on a map that has those `found`. A class that is named by itself is listed even if the map
 * lacks it, and so are the ends of a range that holds none, so that the job can say that they are absent.
 */
export function classesOfChoices(choices: readonly ClassChoice[], found: readonly string[]): string[][] {
  const mapped = found.filter((name) => !isUnmapped(name));
  return choices.map(({ values, ranges, takesRest }) => {
    const inRanges = ranges.flatMap((own) => {
      const held = mapped.filter((name) => namesClass({ values: [], ranges: [own] }, name));
      return held.length ? held : own.map(String);
    });
    const rest = takesRest ? mapped.filter((name) => !choices.some((own) => namesClass(own, name))) : [];
    return [...new Set([...values, ...inRanges, ...rest])];
  });
}

/** A group is one class from here on, and every other class that was listed stands by itself, once. */
export function groupsOf(choices: readonly ClassChoice[], found: readonly string[]): ClassGroup[] {
  const groups = classesOfChoices(choices, found).flatMap((classes, i) =>
    choices[i].isGroup
      ? { name: choices[i].name, classes }
      : classes.map((name) => ({ name, classes: [name] })),
  );
  return [...new Map(groups.map((group) => [group.name, group])).values()];
}

/** Refuses a class that is also given as no data. A range or `*` simply passes over such a value. */
export function checkClassesAreData(choices: readonly ClassChoice[], nodata: readonly unknown[] = []): void {
  const both = choices.flatMap(({ values }) => values).find((value) => nodata.includes(Number(value)));
  if (both === undefined) return;
  const message = `${both} is in both --classes and --nodata. Leave it out of one.`;
  throw new AreaframeError("usage", message, { option: "classes", value: both });
}
