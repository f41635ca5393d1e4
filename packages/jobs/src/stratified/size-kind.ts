/** Whether the strata's sizes count units, which a sample uses up, or are areas, which points never do. */
import { quote, spacedName, type Warn } from "@areaframe/base";
import { sizeKindMatters } from "@areaframe/core/stratified";
import type { EstimateOptions } from "./options.ts";

export type SizeKind = NonNullable<EstimateOptions["sizes"]>;

const names: [SizeKind, RegExp][] = [
  ["count", /(^|[^a-z])(segments?|units|count|pixels|plots|points|clusters|psus|farms)([^a-z]|$)/i],
  [
    "area",
    /(^|[^a-z])([km]?ha|hect[aá]reas?|hectares?|acres?|(sq)?km|sq|k?m[2²]|area|superficie)([^a-z]|$)/i,
  ],
];

function kindOfColumn(column = ""): SizeKind | undefined {
  const words = spacedName(column);
  return names.find(([, pattern]) => pattern.test(words))?.[0];
}

/** What the options and the names of their columns say, if anything. */
export function namedKind({ sizes, classes, frameSize, weight }: EstimateOptions): SizeKind | undefined {
  return sizes ?? (classes ? "count" : (kindOfColumn(frameSize) ?? kindOfColumn(weight)));
}

export function areWhole(sizes: readonly number[]): boolean {
  return sizes.every((size) => Math.abs(size - Math.round(size)) <= 1e-6 * size);
}

interface Sizes {
  sizes: number[];
  sampleSizes: number[];
}

/** For the summary, where nothing says that the sizes are counts, and it matters. */
export function mayBeAreas(design: Sizes, options: EstimateOptions): boolean {
  return !namedKind(options) && sizeKindMatters(design.sizes, design.sampleSizes);
}

export function warnOfAreas(design: Sizes, options: EstimateOptions, warn: Warn): void {
  if (options.sizes || !sizeKindMatters(design.sizes, design.sampleSizes)) return;
  const column = [options.frameSize, options.weight].find((name) => kindOfColumn(name) === "area");
  const reason = column ? `their column is named ${quote(column)}` : "they are not whole numbers of units";
  const chances =
    !column && design.sizes.some((size, h) => size < design.sampleSizes[h]) && options.weight
      ? " If the weights are chances of selection, give 1 over each."
      : "";
  warn(
    "sizes-taken-as-areas",
    `The strata's sizes were taken as areas, because ${reason}. So the errors have no finite-population factor. Confirm that with --sizes area, or give --sizes count if they count the units that were drawn.${chances}`,
  );
}
