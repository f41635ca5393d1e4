import { countOf, inputError } from "@areaframe/base";
import { type Networks, type Variable, variableOn } from "@areaframe/core/adaptive";
import type { JobContext } from "../framework/context.ts";
import { refuseOptions, usageError } from "../framework/usage.ts";
import type { Condition } from "./condition.ts";
import { checkFrameIsGrid } from "./coordinates.ts";
import { warnOfIrregularRegion, warnOfNoNetwork } from "./flags.ts";
import { gridLayout, parseGrid } from "./grid-layout.ts";
import { type GridSize, type LayoutOptions, listUnits } from "./layout.ts";
import type { EvaluateOptions } from "./options.ts";
import { pairsLayout } from "./pairs-layout.ts";
import { extentOf, networksAmong, type Region, type Units, unitsIn } from "./units.ts";

/** Refuses a frame that lacks any of the units keyed 0 to count − 1. */
function checkComplete(
  { table, layout, unitOf }: Units,
  count: number,
  source: string,
  remedy: string,
): void {
  if (unitOf.size === count) return;
  let key = 0;
  while (unitOf.has(key)) key++;
  const lacking = `${countOf(count - unitOf.size, "unit")} of ${source}, such as ${listUnits(layout, [key])}`;
  throw inputError(
    table.name,
    `${table.name} lacks ${lacking}. List every unit, with the empty ones too, or ${remedy}.`,
  );
}

/** Reads the layout, and the frame from the option `frameOption` if there is one. */
export async function readRegion(
  options: LayoutOptions,
  context: JobContext,
  frameOption?: string,
  needed: readonly (string | undefined)[] = [],
): Promise<Region> {
  const hasPairs = options.neighbors !== undefined;
  if (hasPairs) refuseOptions(options, ["row", "col", "neighborhood"], "with --neighbors");
  else refuseOptions(options, ["id", "neighborColumns"], "without --neighbors");
  const grid = parseGrid(options.grid);
  const pairs = hasPairs ? pairsLayout(await context.table("neighbors"), options, context.warn) : undefined;
  const layout = pairs ?? gridLayout(options, grid);
  if (!frameOption) return { layout, grid: hasPairs ? undefined : grid, size: grid && grid.rows * grid.cols };

  const frame = unitsIn(await context.table(frameOption, [...layout.columns, ...needed]), layout);
  const size = frame.keys.length;
  if (pairs) {
    refuseOptions(options, ["grid"], `with --neighbors and ${frame.table.name}, which list the units`);
    checkComplete(frame, pairs.unitCount(), pairs.file, "remove the pairs that lead outside the region");
    return { layout, frame, size };
  }
  checkFrameIsGrid(frame);
  if (grid)
    checkComplete(frame, grid.rows * grid.cols, "the grid", "leave out --grid if the region is irregular");
  const extent = extentOf(frame) as GridSize;
  warnOfIrregularRegion(frame, extent, context.warn);
  return { layout, grid: extent, frame, size };
}

export interface Population {
  networks: Networks;
  /** Each of --y, once. */
  names: string[];
  variables: Variable[];
  x?: Variable;
}

/** Reads a region whose every value is known, and finds its networks. */
export async function readPopulation(
  options: EvaluateOptions,
  condition: Condition,
  context: JobContext,
): Promise<Population> {
  const { n } = options;
  const names = [...new Set(options.y)];
  const region = await readRegion(options, context, "population", [condition.column, options.x, ...names]);
  const population = region.frame as Units;
  const { table } = population;
  if (n > table.rowCount)
    throw usageError("n", `cannot be ${n}: ${table.name} has only ${countOf(table.rowCount, "unit")}.`);
  const networks = networksAmong(population, condition.meets(table.numbers(condition.column)));
  if (!networks.sizes.length) warnOfNoNetwork(population, condition, context.warn);
  const variables = names.map((name) => variableOn(networks, table.numbers(name)));
  const x = options.x === undefined ? undefined : variableOn(networks, table.numbers(options.x));
  return { networks, names, variables, x };
}
