import { countOf } from "@areaframe/base";
import { type Census, takeCensus } from "@areaframe/core/small-area";
import type { JobContext } from "../../framework/context.ts";
import { refuseOptions, usageError } from "../../framework/usage.ts";
import { requireComplete, sizesIn } from "../../shared/frame-rows.ts";
import { readCounts } from "../../shared/read-counts.ts";
import { strataOf, type TableStrata } from "../../shared/strata.ts";
import type { EstimateOptions, EvaluateOptions } from "./options.ts";
import type { AreaFrame } from "./survey.ts";

/**
 * Reads a frame with a row for each cell, or one that `count` wrote.
 * Its rows are never dropped for a missing value, since land would go missing from the totals.
 */
export async function readFrame(options: EstimateOptions, context: JobContext): Promise<AreaFrame> {
  const { classes, segmentSize } = options;
  if (!classes || !segmentSize) return readCells(options, context);
  refuseOptions(options, ["frameSize", "frameMean"], "with --classes and --segment-size");
  const [frameTotal, another] = options.frameTotal ?? [];
  if (another) throw usageError("frameTotal", "is one column with --classes: pixels or hectares.");
  const counts = readCounts(
    await context.table("frame"),
    { ...options, classes, segmentSize, frameTotal },
    context.warn,
  );
  return { ...counts, sizesAreApproximate: true };
}

async function readCells(options: EstimateOptions, context: JobContext): Promise<AreaFrame> {
  const { frameSize, frameMean, frameTotal, x } = options;
  const columns = frameMean ?? frameTotal;
  const forCounts = "For a frame that count wrote, give --classes and --segment-size instead.";
  if (frameSize === undefined)
    throw usageError("frameSize", `is needed: the frame's column of segments. ${forCounts}`);
  if (!columns) throw usageError("frameMean", "or --frame-total is needed: the frame's column for each --x.");
  if (frameMean && frameTotal)
    throw usageError("frameMean", "and --frame-total say the same. Give only one.");
  if (columns.length !== x.length) {
    const problem = `names ${countOf(columns.length, "column")}, but --x names ${x.length}.`;
    throw usageError(
      frameMean ? "frameMean" : "frameTotal",
      `${problem} Give one for each, in the same order.`,
    );
  }
  const table = await context.table("frame");
  const area = options.frameArea ?? options.area;
  const stratum = options.frameStratum ?? options.stratum;
  requireComplete(table, [area, stratum], [frameSize]);
  const size = sizesIn(table, frameSize);
  requireComplete(table.select([...size.keys()].filter((row) => size[row] > 0)), [], columns);
  return {
    file: table.name,
    numbering: { numberOf: (row) => table.rowNumber(row), noun: table.rowNoun },
    area: table.labels(area),
    stratum: stratum === undefined ? undefined : table.labels(stratum),
    size,
    means: columns.map((column) => {
      const values = table.optionalNumbers(column);
      return frameMean ? values : values.map((total, row) => total / size[row]);
    }),
  };
}

/** Every segment of a region, with a census of each variable. */
export interface KnownPopulation {
  variables: string[];
  areas: string[];
  strata: TableStrata;
  censuses: Census[];
}

export async function readPopulation(
  options: EvaluateOptions,
  context: JobContext,
): Promise<KnownPopulation> {
  const variables = [...new Set(options.y)];
  const table = await context.table("population", [
    options.area,
    options.stratum,
    ...variables,
    ...options.x,
  ]);
  const strata = strataOf(table, options.stratum);
  const areas = table.labels(options.area);
  const x = options.x.map((column) => table.numbers(column));
  context.spend(variables.length * table.rowCount * x.length ** 2, "Give fewer variables or auxiliaries.");
  const counts = { areaCount: areas.names.length, stratumCount: strata.names.length };
  const population = { ...counts, area: areas.codes, stratum: strata.codes, x };
  const censuses = variables.map((variable) => takeCensus({ ...population, y: table.numbers(variable) }));
  return { variables, areas: areas.names, strata, censuses };
}
