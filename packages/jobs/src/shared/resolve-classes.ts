import { quote, suggestNames } from "@areaframe/base";
import { usageError } from "../framework/usage.ts";
import type { ClassItem } from "./classes-option.ts";

/** The names of classes, by their values as text. */
export type ClassNames = ReadonlyMap<string, string>;

const needsLegend = "Give its value, or a table of values and names with --legend.";

function keyOf(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/\s*,\s*/g, ",")
    .replace(/\s+/g, " ")
    .trim();
}

/** The values of the classes that have this name, in any letter case. */
export function classesNamed(name: string, names: ClassNames): number[] {
  const key = keyOf(name);
  return [...names].filter(([, known]) => keyOf(known) === key).map(([value]) => Number(value));
}

/**
 * The distinct values of classes given by value or by name, in the order given. A name that several classes share
 * means them all. Lists are cut at commas, so neighbouring items are joined again where they spell a name.
 * `remedy` says what to do if no class has a name.
 */
export function resolveClasses(
  items: readonly ClassItem[],
  names: ClassNames,
  option = "classes",
  remedy = needsLegend,
): number[] {
  const mostPieces = [...names.values()].reduce((most, name) => Math.max(most, name.split(",").length), 1);
  const values: number[] = [];
  for (let start = 0, end = 0; start < items.length; start = end) {
    const item = items[start];
    end = start + 1;
    if (typeof item === "number" || /^\s*[+-]?\d+\s*$/.test(item)) {
      values.push(Number(item));
      continue;
    }
    const named = (): number[] => classesNamed(items.slice(start, end).join(), names);
    end = Math.min(items.length, start + mostPieces);
    while (end > start && named().length === 0) end--;
    if (end === start) {
      const problem = names.size
        ? `but no class has that name. ${suggestNames(item, [...new Set(names.values())])}`
        : `but the classes have no names. ${remedy}`;
      throw usageError(option, `names ${quote(item)}, ${problem}`);
    }
    values.push(...named());
  }
  return [...new Set(values)];
}
