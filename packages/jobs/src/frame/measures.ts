/** What is added up in each segment. */
import { usageError } from "../framework/usage.ts";
import {
  type ClassChoice,
  checkClassesAreData,
  classesOfChoices,
  type Legend,
  parseClasses,
} from "../land/classes.ts";
import type { FrameOptions } from "./options.ts";

/** The hectares of some classes; without classes, a continuous raster's values times their hectares. */
export interface Measure {
  name: string;
  /** Its classes on a map that has those found. */
  classes?(found: readonly string[]): string[];
}

export interface Measures {
  mapped: Measure[];
  truth: Measure[];
  /** With --breaks: what they divide, for a hectare that was seen. */
  guide?: Measure;
  /** All that the options name. */
  choices: ClassChoice[];
}

const amount: Measure = { name: "value" };

/** A crop of `--classes` may stand among the classes of `--stratify-by`. */
function guideOf(
  stratifyBy: NonNullable<FrameOptions["stratifyBy"]>,
  crops: Measure[],
  legend: Legend,
): Measure & { choices: ClassChoice[] } {
  const named = crops.filter(({ name }) => stratifyBy.includes(name));
  const others = stratifyBy.filter((item) => !named.some(({ name }) => name === item));
  const choices = parseClasses(others, legend, { option: "stratifyBy" });
  const isCrop = stratifyBy.some((item) => typeof item === "string");
  const noun = isCrop ? "" : stratifyBy.length > 1 ? "classes " : "class ";
  return {
    name: noun + stratifyBy.join(", "),
    classes: (found) => [
      ...named.flatMap((crop) => crop.classes?.(found) ?? []),
      ...classesOfChoices(choices, found).flat(),
    ],
    choices,
  };
}

export function measuresOf(options: FrameOptions, legend: Legend): Measures {
  const choices = parseClasses(options.classes ?? [], legend);
  const crops = choices.map(
    ({ name }, i): Measure => ({ name, classes: (found) => classesOfChoices(choices, found)[i] }),
  );
  const hasTruth = options.truth !== undefined;
  if (options.continuous)
    return {
      mapped: [amount],
      truth: hasTruth ? (crops.length ? crops : [amount]) : [],
      guide: options.breaks && amount,
      choices,
    };
  const guide = options.stratifyBy && guideOf(options.stratifyBy, crops, legend);
  checkClassesAreData(choices, options.nodata);
  return {
    mapped: crops,
    truth: hasTruth ? crops : [],
    guide,
    choices: [...choices, ...(guide?.choices ?? [])],
  };
}

export function checkOptions({ classes, continuous, truth, stratifyBy, breaks, strata }: FrameOptions): void {
  if (!classes && !continuous)
    throw usageError(
      "classes",
      "is needed: the crops and their classes, such as corn=1+26,soy=5. For a map of amounts, give --continuous.",
    );
  if (continuous && classes && truth === undefined)
    throw usageError(
      "classes",
      "has no use with --continuous, unless they are the classes of --truth. Leave it out.",
    );
  if (continuous && stratifyBy)
    throw usageError(
      "stratifyBy",
      "has no use with --continuous, where --breaks divide the segments' means. Leave it out.",
    );
  if (!breaks) return;
  if (strata !== undefined) throw usageError("breaks", "and --strata both give the strata. Give only one.");
  if (!continuous && !stratifyBy)
    throw usageError("breaks", "needs --stratify-by: the classes whose share they divide.");
  if (breaks.some((value, i) => i > 0 && value <= breaks[i - 1]))
    throw usageError("breaks", "must rise from each to the next, as in 0.15,0.5,0.75.");
  if (!continuous && breaks.some((share) => share <= 0 || share > 1))
    throw usageError("breaks", "are shares above 0 and up to 1. Write 15% as 0.15.");
}
