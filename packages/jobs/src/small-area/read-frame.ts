import { AreaframeError, countOf, flagOf, formatNumber, listOf, type Warn } from "@areaframe/base";
import { cellsFromCover } from "@areaframe/core/small-area";
import type { Labels, Table } from "@areaframe/tables";
import type { JobContext } from "../context.ts";
import { isUnmapped } from "../count/count-rows.ts";
import type { EstimateOptions } from "./estimate-job.ts";
import type { AreaFrame } from "./survey.ts";

function usage(option: string, problem: string): AreaframeError {
  return new AreaframeError("usage", `${flagOf(option)} ${problem}`, { option });
}

/**
 * Reads a frame with a row for each cell, or one that `count` wrote.
 * Its rows are never dropped for a missing value, since land would go missing from the totals.
 */
export async function readFrame(options: EstimateOptions, context: JobContext): Promise<AreaFrame> {
  if (options.frameStratum !== undefined && options.stratum === undefined) {
    throw usage("frameStratum", "needs --stratum, the sample's column of strata.");
  }
  const isCounted = options.classes !== undefined || options.segmentSize !== undefined;
  return isCounted ? readCounts(options, context) : readCells(options, context);
}

function amounts(table: Table, column: string): Float64Array {
  const values = filled(table, column, () => true);
  const row = values.findIndex((value) => value < 0);
  if (row >= 0) throw table.error(row, column, "is below zero. Correct it.");
  return values;
}

function filled(table: Table, column: string, isNeeded: (row: number) => boolean): Float64Array {
  const values = table.optionalNumbers(column);
  const row = values.findIndex((value, i) => Number.isNaN(value) && isNeeded(i));
  if (row >= 0) throw table.error(row, column, "is a missing value. Fill it in: a frame must be complete.");
  return values;
}

function named(table: Table, column: string): Labels {
  const labels = table.optionalLabels(column);
  const row = labels.codes.indexOf(-1);
  if (row >= 0) throw table.error(row, column, "is a blank label. Fill it in: a frame must be complete.");
  return labels;
}

async function readCells(options: EstimateOptions, context: JobContext): Promise<AreaFrame> {
  const { frameSize, frameMean, frameTotal, x } = options;
  const columns = frameMean ?? frameTotal;
  const forCounts = "For a frame that count wrote, give --classes and --segment-size instead.";
  if (frameSize === undefined)
    throw usage("frameSize", `is needed: the frame's column of segments. ${forCounts}`);
  if (!columns) throw usage("frameMean", "or --frame-total is needed: the frame's column for each --x.");
  if (frameMean && frameTotal) throw usage("frameMean", "and --frame-total say the same. Give only one.");
  if (columns.length !== x.length) {
    const problem = `names ${countOf(columns.length, "column")}, but --x names ${x.length}.`;
    throw usage(frameMean ? "frameMean" : "frameTotal", `${problem} Give one for each, in the same order.`);
  }
  const table = await context.table("frame");
  const size = amounts(table, frameSize);
  const stratum = options.frameStratum ?? options.stratum;
  return {
    file: table.name,
    numbering: { numberOf: (row) => table.rowNumber(row), noun: table.rowNoun },
    area: named(table, options.frameArea ?? options.area),
    stratum: stratum === undefined ? undefined : named(table, stratum),
    size,
    means: columns.map((column) => {
      const values = filled(table, column, (row) => size[row] > 0);
      return frameMean ? values : values.map((total, row) => total / size[row]);
    }),
  };
}

async function readCounts(options: EstimateOptions, context: JobContext): Promise<AreaFrame> {
  const { classes, segmentSize, frameTotal = ["pixels"], x } = options;
  if (!classes) throw usage("segmentSize", "needs --classes, the mapped classes that --x counts.");
  if (!segmentSize) throw usage("classes", "needs --segment-size, the hectares of one segment.");
  for (const option of ["frameSize", "frameMean"] as const) {
    if (options[option]) throw usage(option, "is not used with --classes and --segment-size. Leave it out.");
  }
  if (frameTotal.length > 1) throw usage("frameTotal", "is one column with --classes: pixels or hectares.");
  if (x.length > 1 && x.length !== classes.length) {
    throw usage("x", "must be one column for all --classes together, or one for each class in their order.");
  }
  const whole = await context.table("frame");
  const stratumColumn = options.frameStratum ?? "stratum";
  const table = withinStrata(whole, stratumColumn, options.stratum !== undefined, context.warn);
  const area = named(table, options.frameArea ?? "zone");
  const allAreas = named(whole, options.frameArea ?? "zone").names;
  const stratum = options.stratum === undefined ? undefined : named(table, stratumColumn);
  const stratumCount = stratum?.names.length ?? 1;
  const kinds = named(table, "class");
  const auxiliaryOf = auxiliariesOf(kinds.names, classes, x.length, table.name, context.warn);
  const [hectares, counted] = ["hectares", frameTotal[0]].map((column) => amounts(table, column));
  const keys = new Map<number, number>();
  const listed = new Set<number>();
  const cells = area.codes.map((code, row) => {
    const key = code * stratumCount + (stratum?.codes[row] ?? 0);
    if (!keys.has(key)) keys.set(key, keys.size);
    if (listed.size === listed.add(key * kinds.names.length + kinds.codes[row]).size) {
      throw table.error(row, "class", "is listed twice for this zone and stratum. Remove one of the rows.");
    }
    return keys.get(key) as number;
  });
  warnIfFiltered(kinds, keys.size, table.name, context.warn);
  // A zone that lies in no stratum keeps a cell of no size, so that it is still listed.
  const present = new Set(area.names);
  const names = area.names.concat(allAreas.filter((name) => !present.has(name)));
  const zeros = (): Float64Array => new Float64Array(keys.size);
  const cellStratum = Int32Array.from(keys.keys(), (key) => key % stratumCount);
  const cover = { stratum: cellStratum, mapped: x.map(zeros), seen: zeros(), unseen: zeros() };
  const groundArea = zeros();
  cells.forEach((cell, row) => {
    const kind = kinds.names[kinds.codes[row]];
    const auxiliary = auxiliaryOf[kinds.codes[row]];
    groundArea[cell] += hectares[row];
    cover[isUnmapped(kind) ? "unseen" : "seen"][cell] += counted[row];
    if (auxiliary >= 0) cover.mapped[auxiliary][cell] += counted[row];
  });
  return {
    file: table.name,
    area: { names, codes: Int32Array.from(keys.keys(), (key) => Math.floor(key / stratumCount)) },
    stratum: stratum && { names: stratum.names, codes: cellStratum },
    sizesAreApproximate: true,
    ...cellsFromCover(cover, groundArea, new Float64Array(stratumCount).fill(segmentSize)),
  };
}

/** Counts of chosen classes understate the ground, and show only in that every cell lists the same ones. */
function warnIfFiltered(kinds: Labels, cellCount: number, file: string, warn: Warn): void {
  const mapped = kinds.names.filter((kind) => !isUnmapped(kind));
  const rows = kinds.codes.reduce((count, code) => count + Number(!isUnmapped(kinds.names[code])), 0);
  if (rows < cellCount * mapped.length || mapped.some((kind) => Number.isNaN(Number(kind)))) return;
  warn(
    "classes-may-be-missing",
    `${file} lists the same classes everywhere, ${listOf(mapped)}. If the map has others, the zones' sizes and so the estimates are wrong: run count without --classes.`,
  );
}

/** The counts less those of land that lies in no stratum. */
function withinStrata(table: Table, column: string, isStratified: boolean, warn: Warn): Table {
  const file = table.name;
  if (!isStratified) {
    if (!table.has(column) || table.optionalLabels(column).names.length < 2) return table;
    throw usage(
      "stratum",
      `is needed, since ${file} was counted by stratum. Name the sample's column of strata.`,
    );
  }
  const { names, codes } = table.optionalLabels(column);
  if (names.length === 0)
    throw usage("stratum", `was given, but ${file} has no strata. Count with --strata.`);
  const hectares = amounts(table, "hectares");
  const beyond = hectares.reduce((total, area, row) => total + (codes[row] < 0 ? area : 0), 0);
  if (beyond > 0) {
    warn(
      "outside-strata",
      `${file}: ${formatNumber(beyond)} ha lie in no stratum, and are left out of the estimates.`,
    );
  }
  return table.select([...codes.keys()].filter((row) => codes[row] >= 0));
}

/** For each class of the frame, the auxiliary that counts it, or −1. */
function auxiliariesOf(
  kinds: string[],
  classes: number[],
  count: number,
  file: string,
  warn: Warn,
): number[] {
  const values = kinds.map(Number);
  const absent = classes.filter((value) => !values.includes(value));
  const refuse = (problem: string): AreaframeError =>
    new AreaframeError("input", `${file} ${problem}`, { file });
  if (absent.length === classes.length) {
    throw refuse(`has no pixels of --classes ${classes.join(",")}. Its classes are ${listOf(kinds, 20)}.`);
  }
  if (absent.length) warn("class-absent", `${file} has no pixels of class ${listOf(absent)}.`);
  const positions = values.map((value) => classes.indexOf(value));
  if (kinds.every((kind, i) => positions[i] >= 0 || isUnmapped(kind))) {
    throw refuse(
      "lists no class but those asked for, so the size of its zones is unknown. Run count without --classes.",
    );
  }
  return count === 1 ? positions.map((position) => Math.min(0, position)) : positions;
}
