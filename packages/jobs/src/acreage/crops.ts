/** Which classes of the map stand for which variables. */
import { countOf, listOf, quote, suggestNames, type Warn } from "@areaframe/base";
import { usageError } from "../framework/usage.ts";
import { namedClasses } from "../shared/named-classes-option.ts";
import { type ClassNames, resolveClasses } from "../shared/resolve-classes.ts";
import type { AcreageOptions } from "./options.ts";

/** Variables that share an auxiliary and a pixel count. */
export interface Crop {
  variables: string[];
  /** None for a continuous map. */
  classes: number[];
}

/** One crop for a plain list of classes, and otherwise one for each variable, in the order of `y`. */
export function cropsOf({ y, classes }: AcreageOptions, classNames: ClassNames, warn: Warn): Crop[] {
  const variables = [...new Set(y)];
  if (!classes) return [{ variables, classes: [] }];
  const plain = classes.filter((item) => !namedClasses(item));
  if (plain.length === classes.length) {
    if (variables.length > 1) {
      warn(
        "shared-classes",
        `All ${countOf(variables.length, "variable")} are predicted from, and set beside, the same --classes, added together. If they are different crops, give each name in --y its own, as in --classes corn=1+26,soy=5.`,
      );
    }
    return [{ variables, classes: resolveClasses(plain, classNames) }];
  }
  if (plain.length) {
    const problem = `names no variable for ${listOf(plain)}. Join a variable's classes with +, as in corn=1+26,soy=5.`;
    throw usageError("classes", problem);
  }
  const classesOf = new Map(variables.map((name) => [name, new Set<number>()]));
  for (const { name, items } of classes.flatMap((item) => namedClasses(item) ?? [])) {
    const own = classesOf.get(name);
    if (!own)
      throw usageError(
        "classes",
        `names ${quote(name)}, which is not in --y. ${suggestNames(name, variables)}`,
      );
    for (const value of resolveClasses(items, classNames)) own.add(value);
  }
  const lacking = variables.filter((name) => classesOf.get(name)?.size === 0);
  if (lacking.length)
    throw usageError("classes", `has none for ${listOf(lacking)}. Give classes for each of --y.`);
  return Array.from(classesOf, ([name, own]) => ({ variables: [name], classes: [...own] }));
}
