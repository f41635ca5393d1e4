/** Which classes of the map stand for which variables. */
import { countOf, listOf, quote, suggestNames, type Warn } from "@areaframe/base";
import { usageError } from "../framework/usage.ts";
import { type ClassChoice, classesOfChoices } from "../land/classes.ts";

/** Variables that share an auxiliary and a pixel count. */
export interface Crop {
  variables: string[];
  /** None for a continuous map. */
  classes: string[];
}

/** `--classes` is either a plain list for all the variables, or a group for each. */
export function checkCrops(y: readonly string[], choices: readonly ClassChoice[], warn: Warn): void {
  const variables = [...new Set(y)];
  const plain = choices.filter(({ isGroup }) => !isGroup).map(({ name }) => name);
  if (plain.length === choices.length) {
    if (variables.length > 1 && choices.length > 0) {
      warn(
        "shared-classes",
        `All ${countOf(variables.length, "variable")} are predicted from, and set beside, the same --classes, added together. If they are different crops, give each name in --y its own, as in --classes corn=1+26,soy=5.`,
      );
    }
    return;
  }
  if (plain.length) {
    const problem = `names no variable for ${listOf(plain)}. Join a variable's classes with +, as in corn=1+26,soy=5.`;
    throw usageError("classes", problem);
  }
  const stray = choices.find(({ name }) => !variables.includes(name))?.name;
  if (stray !== undefined)
    throw usageError(
      "classes",
      `names ${quote(stray)}, which is not in --y. ${suggestNames(stray, variables)}`,
    );
  const lacking = variables.filter((variable) => !choices.some(({ name }) => name === variable));
  if (lacking.length)
    throw usageError("classes", `has none for ${listOf(lacking)}. Give classes for each of --y.`);
}

/** One crop for a plain list of classes, and otherwise one for each variable, in the order of `y`. */
export function cropsOf(
  y: readonly string[],
  choices: readonly ClassChoice[],
  found: readonly string[],
): Crop[] {
  const variables = [...new Set(y)];
  const classes = classesOfChoices(choices, found);
  if (!choices[0]?.isGroup) return [{ variables, classes: [...new Set(classes.flat())] }];
  return variables.map((variable) => ({
    variables: [variable],
    classes: classes[choices.findIndex(({ name }) => name === variable)],
  }));
}
