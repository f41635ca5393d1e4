/** What is added up in each segment. */
import { quote } from "@areaframe/base";
import { checkClassesAreData } from "../count/count-zones.ts";
import { usageError } from "../framework/usage.ts";
import { namedClasses } from "../shared/named-classes-option.ts";
import { type ClassNames, resolveClasses } from "../shared/resolve-classes.ts";
import type { FrameOptions } from "./options.ts";

/** The hectares of some classes; without classes, a continuous raster's values times their hectares. */
export interface Measure {
  name: string;
  classes?: number[];
}

export interface Measures {
  mapped: Measure[];
  truth: Measure[];
  /** With --breaks: what they divide, for a hectare that was seen. */
  guide?: Measure;
}

const amount: Measure = { name: "value" };

function cropsOf({ classes = [] }: FrameOptions, names: ClassNames): Measure[] {
  const crops = new Map<string, number[]>();
  for (const item of classes) {
    const { name, items } = namedClasses(item) ?? { name: String(item).trim(), items: [item] };
    if (name === "") throw usageError("classes", `has no name in ${quote(item)}. Write it as in corn=1+26.`);
    crops.set(name, [...new Set([...(crops.get(name) ?? []), ...resolveClasses(items, names)])]);
  }
  const bare = classes.find((item) => typeof item === "number");
  if (bare !== undefined && classes.some(namedClasses))
    throw usageError(
      "classes",
      `names no crop for ${bare}. Join a crop's classes with +, as in corn=1+26,soy=5.`,
    );
  return Array.from(crops, ([name, own]) => ({ name, classes: own }));
}

function guideOf({ stratifyBy }: FrameOptions, crops: Measure[], names: ClassNames): Measure | undefined {
  if (!stratifyBy) return undefined;
  const items = stratifyBy.flatMap<number | string>(
    (item) => crops.find(({ name }) => name === item)?.classes ?? item,
  );
  const isCrop = stratifyBy.some((item) => typeof item === "string");
  const noun = isCrop ? "" : stratifyBy.length > 1 ? "classes " : "class ";
  return { name: noun + stratifyBy.join(", "), classes: resolveClasses(items, names, "stratifyBy") };
}

export function measuresOf(options: FrameOptions, names: ClassNames): Measures {
  const crops = cropsOf(options, names);
  const hasTruth = options.truth !== undefined;
  if (options.continuous)
    return {
      mapped: [amount],
      truth: hasTruth ? (crops.length ? crops : [amount]) : [],
      guide: options.breaks && amount,
    };
  const guide = guideOf(options, crops, names);
  checkClassesAreData({ classes: crops.flatMap(({ classes = [] }) => classes), nodata: options.nodata });
  return { mapped: crops, truth: hasTruth ? crops : [], guide };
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
