import { AreaframeError, countOf } from "@areaframe/base";
import type { Places } from "@areaframe/core/sampling";
import { sum } from "@areaframe/core/statistics";
import type { KnownAuxiliary } from "@areaframe/core/stratified";
import type { Labels, Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import { balancedPlaces } from "../shared/balance.ts";
import type { Item } from "../shared/label-items.ts";
import { responseRateOf } from "../shared/response-rate.ts";
import { strataOf } from "../shared/strata.ts";
import { matchStrata } from "./match-strata.ts";
import type { EstimateOptions } from "./options.ts";
import { type GivenSizes, readDesign, requireDesignColumns, type SampleDesign } from "./read-design.ts";
import { readFrame } from "./read-frame.ts";
import { columnsIn, observedTogether, readItems } from "./read-items.ts";
import { type PostStrata, readPostStrata } from "./read-post-strata.ts";
import { warnOfUnevenClusters, warnOfUnusedColumns } from "./warnings.ts";

export interface Auxiliary extends KnownAuxiliary {
  name: string;
  /** Its total in each stratum, where that is known. */
  totals?: number[];
}

/** The rows that some items share, how they were drawn, and what is known of their population. */
export interface StratifiedSample extends SampleDesign {
  file: string;
  items: Item[];
  /** Whether the items are labels. Numbers and labels have different estimators, so never share a sample. */
  isLabel: boolean;
  x: Auxiliary[];
  /** The strata's names, each row's stratum, and each stratum's rows. */
  names: string[];
  codes: Int32Array;
  members: Int32Array[];
  areas?: Labels;
  postStrata?: PostStrata;
  /** Where each row lies, if the draw was spatially balanced and the errors may allow for it. */
  places?: Places;
  /** With `places`, the share of the drawn units that the sample has. */
  responseRate?: number;
}

type Name = keyof EstimateOptions;

function sizeError(option: Name): AreaframeError {
  const message =
    "Give the population's size in one way: --population-size, --weight, --frame with --frame-size, or " +
    "a frame that count wrote with --classes and --segment-size.";
  return new AreaframeError("usage", message, { option });
}

/** Whether the post-strata's sizes are all that is said of the population's. */
function sizesArePostStrata({ postFrame, stratum, weight }: EstimateOptions): boolean {
  return postFrame !== undefined && !stratum && !weight;
}

/** A mean over one stratum is the same whatever its size. */
function needsNoSize({ statistic, stratum, frame, x }: EstimateOptions): boolean {
  return statistic === "mean" && !stratum && !frame && !x;
}

/** Returns the option that gives the totals of `--x`, if there are any. */
function checkOptions(options: EstimateOptions): Name | undefined {
  const given = (...names: Name[]): Name[] => names.filter((name) => options[name] !== undefined);
  const ofFrame = given("frameSize", "frameTotal", "frameMean", "classes");
  const sizes = given("populationSize", "frameSize", "classes");
  // A frame that count wrote gives the total of x, and there --frame-total only says in which unit.
  const totals = given("xTotal", options.classes ? "classes" : "frameTotal", "frameMean");
  if (sizes.length > 1) throw sizeError(sizes[1]);
  if (
    sizes.length === 0 &&
    !options.weight &&
    !options.frameTotal &&
    !sizesArePostStrata(options) &&
    !needsNoSize(options)
  )
    throw sizeError(options.frame ? "frameSize" : "populationSize");
  if (options.frame && ofFrame.length === 0)
    throw usageError("frame", "is not used. Give --frame-size or --frame-total, or leave it out.");

  if (options.x && totals.length !== 1) {
    throw usageError(
      "x",
      "needs its known total in one way: --x-total, --frame-total, --frame-mean or --classes.",
    );
  }
  return totals[0];
}

/** `known` holds each auxiliary's totals by stratum, or its one total. */
function readAuxiliaries(
  table: Table,
  names: string[],
  known: (number | number[])[],
  strata: number,
  option = "xTotal",
): Auxiliary[] {
  if (known.length !== names.length) {
    const found = `gives ${countOf(known.length, "total")}, but --x names ${countOf(names.length, "column")}`;
    throw usageError(option, `${found}. Give one for each, in their order, with no thousands separator.`);
  }
  return names.map((name, k) => {
    const parts = [known[k]].flat();
    return {
      name,
      values: table.numbers(name),
      total: sum(parts),
      totals: parts.length === strata ? parts : undefined,
    };
  });
}

export interface Samples {
  /** Each `--y` item is in one of these, which is the one that it would have in a call of its own. */
  samples: StratifiedSample[];
  /** One sample for some columns together, which is one of labels if any of them is. */
  sampleWith(columns: string[]): StratifiedSample;
}

export async function readSamples(options: EstimateOptions, context: JobContext): Promise<Samples> {
  const totalsOption = checkOptions(options);
  const { stratum, cluster, area, postStratum } = options;
  const listed = await context.table("sample");
  requireDesignColumns(listed, options);
  const x = columnsIn(listed, options.x);
  const needed = [...x, stratum, cluster, area, postStratum].filter((column) => column !== undefined);
  const sets = observedTogether(listed, needed, options, context);
  if (
    options.populationSize !== undefined &&
    sets.some(({ kept }) => strataOf(kept, stratum).names.length > 1)
  ) {
    throw usageError(
      "populationSize",
      "does not give each stratum's size. Use --weight, or --frame with --frame-size.",
    );
  }
  const frame = options.frame ? await readFrame(options, x, context) : undefined;
  const postFrame = postStratum ? await context.table("postFrame") : undefined;
  const inputs = { listed, frame, postFrame, x, needed, totalsOption };
  return {
    samples: sets.flatMap(({ columns, kept }) => samplesOf(kept, columns, inputs, options, context)),
    sampleWith(columns) {
      const kept = options.dropMissing
        ? listed.withoutMissing([...columns, ...needed], context.warn)
        : listed;
      const [first, labels = first] = samplesOf(kept, columns, inputs, options, context);
      return { ...labels, items: [...new Set([...first.items, ...labels.items])] };
    },
  };
}

interface Inputs {
  listed: Table;
  frame?: Awaited<ReturnType<typeof readFrame>>;
  postFrame?: Table;
  x: string[];
  /** The columns that every item needs. */
  needed: string[];
  totalsOption?: Name;
}

/** The sample of the numbers among `columns`, and that of the labels, where there are any. */
function samplesOf(
  kept: Table,
  columns: string[],
  { listed, frame, postFrame, x, needed, totalsOption }: Inputs,
  options: EstimateOptions,
  context: JobContext,
): StratifiedSample[] {
  const { stratum, area, postStratum, populationSize } = options;
  const { warn } = context;
  const sampled = strataOf(kept, stratum);
  const { at, names } = frame ? matchStrata(sampled, frame, warn) : { at: [], names: sampled.names };
  const postStrata =
    postStratum && postFrame ? readPostStrata(kept, postStratum, postFrame, warn) : undefined;
  let given: GivenSizes | undefined;
  if (frame?.sizes) given = { source: frame.file, sizes: at.map((k) => frame.sizes?.[k] ?? 0) };
  else if (populationSize) given = { source: "--population-size", sizes: [populationSize] };
  else if (postStrata && sizesArePostStrata(options))
    given = { source: postStrata.file, sizes: [sum(postStrata.sizes)], areOfRows: true };
  else if (!options.weight && !needsNoSize(options)) throw sizeError("frameSize");
  const design = readDesign({ listed, kept, strata: sampled }, given, options, warn);
  // Where the sizes count clusters, a total adds their rows up, as it should.
  if (options.cluster && !options.weight && (options.statistic === "mean" || design.areAreas))
    warnOfUnevenClusters(kept.name, design.cluster, given !== undefined, warn);
  warnOfUnusedColumns(
    kept,
    { used: [...options.y, ...needed], strata: sampled.codes, hasSizes: Boolean(given ?? frame) },
    options,
    warn,
  );

  const xTotals = frame?.xTotals?.map((totals) => at.map((k) => totals[k])) ?? [options.xTotal ?? []].flat();
  const items = columns.flatMap((column) => readItems(kept, column, options, context));
  const places = design.isSimple && options.interval !== "textbook" ? balancedPlaces(kept) : undefined;
  const shared = {
    ...design,
    file: sampled.file,
    names,
    codes: sampled.codes,
    members: sampled.members,
    x: readAuxiliaries(kept, x, xTotals, names.length, totalsOption),
    areas: area ? kept.labels(area) : undefined,
    postStrata,
    places,
    responseRate: places && responseRateOf(kept, sum(design.sizes)),
  };
  return [false, true]
    .map((isLabel) => ({ ...shared, isLabel, items: items.filter((item) => item.isLabel === isLabel) }))
    .filter((sample) => sample.items.length > 0);
}
