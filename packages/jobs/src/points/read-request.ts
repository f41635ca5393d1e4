/** From the options that size the sample to plain, checked numbers. The map has not been read yet. */
import { AreaframeError, countOf, quote } from "@areaframe/base";
import { type Allocation, plannedSize } from "@areaframe/core/point-plan";
import { sum } from "@areaframe/core/statistics";
import { refuseOptions, usageError } from "../framework/usage.ts";
import { parseClasses } from "../land/classes.ts";
import type { PointDesign } from "../point-design/design.ts";
import { isNumeral, pairsOf } from "../shared/pairs.ts";
import { worstAccuracy } from "./classes.ts";
import type { Ground } from "./ground.ts";
import { type ByClass, mostPoints, type PlanningOptions } from "./options.ts";

/** Numbers for some strata by their names, and one that was given without a class. */
export interface Figures {
  named: Map<string, number>;
  plain?: number;
}

export interface Request {
  /** The option that gave `n`. */
  sizeOption: "n" | "add";
  /** This round's total as `plain`, or each stratum's points. */
  n: Figures;
  targetSe?: number;
  /** The margins wanted, as shares of the estimates. */
  targets: Figures;
  confidence: number;
  accuracies: Figures;
  /** Whether `--allocation` was given. */
  isAllocated: boolean;
  allocation: Allocation;
  minimum?: number;
  /** The most points that any class can get, whatever the map holds. */
  mostInClass: number;
  /** The most points of all the rounds together. */
  mostPoints: number;
}

/** What is assumed where `--expected-accuracy` is not given. */
export const usualAccuracy = 0.8;
export const usualMinimum = 2;

const grammars = {
  n: {
    accepts: (text: string): boolean => /^\d+$/.test(text) && Number(text) >= 1,
    remedy: "Give a whole number of at least 1, in digits alone, or one for each class, as in 1=100,5=50.",
  },
  targetMargin: {
    accepts: (text: string): boolean => Number(text) > 0 && Number(text) < 1,
    remedy: "Give a class and a share between 0 and 1, as in loss=0.2 for ±20%.",
  },
  expectedAccuracy: {
    accepts: (text: string): boolean => Number(text) > 0 && Number(text) < 1,
    remedy: "Give a share between 0 and 1, such as 0.8, or one for each class, as in 1=0.7,5=0.9.",
  },
};

/** The strata that a name stands for: a group, or else the classes of a value, a name in the legend or a range. */
function strataNamed(name: string, option: string, { map: { legend }, classes, borders }: Ground): string[] {
  if (borders && (option === "n" || option === "add")) return [name];
  if (parseClasses(classes ?? [], legend).some((own) => own.isGroup && own.name === name)) return [name];
  const [{ values, ranges, takesRest }] = parseClasses([name], legend, { option });
  if (ranges.length === 0 && !takesRest) return values;
  throw usageError(
    option,
    `cannot give one figure to ${quote(name)}. Name each class, or make them a group with --classes.`,
  );
}

function readFigures(
  option: "add" | keyof typeof grammars,
  given: ByClass | undefined,
  ground: Ground,
): Figures {
  const grammar = option === "add" ? "n" : option;
  const { accepts, remedy } = grammars[grammar];
  const figures: Figures = { named: new Map() };
  if (given === undefined) return figures;
  const items = pairsOf(given, ([, figure]) => isNumeral(figure));
  const plain = items.filter(([name]) => name === undefined).length;
  if (items.length === 0 || plain > 1 || (grammar === "n" && plain && items.length > 1))
    throw usageError(option, `cannot be ${items.length ? quote(given) : "empty"}. ${remedy}`);
  for (const [name, text] of items) {
    if (!accepts(text))
      throw usageError(
        option,
        `cannot be ${quote(text)}${name ? ` for class ${quote(name)}` : ""}. ${remedy}`,
      );
    if (name === undefined) figures.plain = Number(text);
    for (const value of name === undefined ? [] : strataNamed(name, option, ground)) {
      if (figures.named.has(value)) throw usageError(option, `names class ${value} twice. Give it once.`);
      figures.named.set(value, Number(text));
    }
  }
  return figures;
}

export function checkPointCount(points: number, limit = Infinity): void {
  const most = Math.min(limit, mostPoints);
  if (points <= most) return;
  const message = `The draw could have ${countOf(points, "point")}, and the limit is ${countOf(most, "point")}. Give a smaller --n or --minimum, or a larger --target-se.`;
  throw new AreaframeError("limit", message);
}

function checkSize(options: PlanningOptions, earlier?: PointDesign): void {
  const { n, add, targetSe, targetMargin, sample, borders } = options;
  if (targetMargin !== undefined) {
    refuseOptions(
      options,
      ["n", "add", "targetSe", "allocation"],
      "with --target-margin, which gives the size and its shares",
    );
    if (earlier && sample === undefined)
      throw usageError(
        "sample",
        "is needed with --design and --target-margin: the labels so far, with --reference.",
      );
  } else if (earlier) {
    refuseOptions(options, ["n", "targetSe", "sample"], "with --design, to which --add adds points");
    if (add === undefined)
      throw usageError(
        "add",
        "is needed with --design: the points to add, such as 200 or 1=100,5=50. Or steer them with --sample and --target-margin.",
      );
  } else if (n !== undefined) refuseOptions(options, ["targetSe"], "with --n, which gives the size");
  else if (targetSe === undefined)
    throw usageError(
      "n",
      "is needed: the points to draw. Or plan them with --target-margin, or with --target-se and --expected-accuracy.",
    );
  else if (borders)
    throw usageError(
      "targetSe",
      "has no use with --borders, whose strata serve one class. Give --target-margin.",
    );
}

export function readRequest(
  options: PlanningOptions,
  ground: Ground,
  earlier?: PointDesign,
  limit?: number,
): Request {
  const { targetSe, minimum, confidence } = options;
  checkSize(options, earlier);
  const sizeOption = earlier ? "add" : "n";
  const n = readFigures(sizeOption, options[sizeOption], ground);
  if (n.named.size)
    refuseOptions(options, ["allocation"], `where --${sizeOption} gives each class its points`);
  const accuracies = readFigures("expectedAccuracy", options.expectedAccuracy ?? usualAccuracy, ground);
  const targets = readFigures("targetMargin", options.targetMargin, ground);
  const expected = [...accuracies.named.values(), accuracies.plain ?? worstAccuracy];
  const sizes =
    targetSe === undefined
      ? [...n.named.values(), n.plain ?? 0]
      : expected.map((accuracy) => plannedSize([{ area: 1, accuracy }], targetSe));
  const largest = sizes.reduce((most, size) => Math.max(most, size), minimum ?? usualMinimum);
  checkPointCount(Math.max(largest, sum([...n.named.values()])), limit);
  const allocation =
    options.allocation ?? earlier?.allocation ?? (targetSe === undefined ? "proportional" : "neyman");
  // The one more is for the rounding of a planned size.
  return {
    sizeOption,
    n,
    targetSe,
    accuracies,
    allocation,
    minimum,
    mostInClass: options.targetMargin === undefined ? largest + 1 : Infinity,
    targets,
    confidence,
    isAllocated: options.allocation !== undefined,
    mostPoints: Math.min(limit ?? Infinity, mostPoints),
  };
}
