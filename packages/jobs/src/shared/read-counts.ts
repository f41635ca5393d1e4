import { AreaframeError, formatNumber, isUnmapped, listOf, type Warn } from "@areaframe/base";
import { type CountedCells, cellsFromCover } from "@areaframe/core/small-area";
import { sum, sumBy } from "@areaframe/core/statistics";
import type { Labels, Table } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import { type ClassGroup, groupsOf, parseClasses } from "../land/classes.ts";
import type { ClassItem } from "../land/options.ts";
import { countCellsOf, hasWholes, unlistedHectares, wholeColumns, wholeOf } from "./count-cells.ts";
import { requireComplete, sizesIn } from "./frame-rows.ts";

export interface CountsRequest {
  /** The sample's columns of auxiliaries: one for all the `classes` together, or one for each class or group. */
  x: readonly string[];
  classes: readonly ClassItem[];
  /** The hectares of one segment. */
  segmentSize: number;
  /** The sample's column of strata, if it has any. */
  stratum?: string;
  frameArea?: string;
  frameStratum?: string;
  /** The unit of the auxiliaries: "pixels", or "hectares". */
  frameTotal?: string;
}

/** Each stratum's part of each zone. A zone that lies in no stratum has a name but no cell. */
export interface CountedFrame extends CountedCells {
  file: string;
  area: Labels;
  stratum?: Labels;
}

/** Reads what `count` wrote as a frame of segments, with the mapped amount of some classes as auxiliaries. */
export function readCounts(listed: Table, request: CountsRequest, warn: Warn): CountedFrame {
  const { x, frameArea = "zone", frameStratum = "stratum" } = request;
  const unit = request.frameTotal?.toLowerCase() ?? "pixels";
  if (!wholeColumns.has(unit)) throw usageError("frameTotal", "must be pixels or hectares with --classes.");
  requireComplete(listed, [frameArea, "class"], ["hectares", unit]);
  const table = withinStrata(listed, frameStratum, request.stratum !== undefined, warn);
  const [area, kinds] = [table.labels(frameArea), classesIn(table)];
  const stratum = request.stratum === undefined ? undefined : table.labels(frameStratum);
  const cells = countCellsOf(table, area, stratum);
  const auxiliaries = auxiliariesOf(table, kinds.names, x, groupsIn(table, request), warn);
  const counted = sizesIn(table, unit);
  const amountOf = (applies: (kind: number) => boolean): Float64Array =>
    sumBy(cells.ofRow, cells.firstRow.length, (row) => (applies(kinds.codes[row]) ? counted[row] : 0));
  const unseen = amountOf((kind) => isUnmapped(kinds.names[kind]));
  const cover = {
    stratum: cells.firstRow.map((row) => stratum?.codes[row] ?? 0),
    mapped: x.map((_, j) => amountOf((kind) => auxiliaries[j].includes(kinds.names[kind]))),
    seen: wholeOf(table, cells, unit).map((whole, cell) => Math.max(0, whole - unseen[cell])),
    unseen,
  };
  const segmentSizes = new Float64Array(stratum?.names.length ?? 1).fill(request.segmentSize);
  const frame = cellsFromCover(cover, wholeOf(table, cells, "hectares"), segmentSizes);
  warnOfUnseen(frame, table.name, x, warn);
  return {
    file: table.name,
    area: {
      names: [...new Set([...area.names, ...listed.labels(frameArea).names])],
      codes: cells.firstRow.map((row) => area.codes[row]),
    },
    stratum: stratum && { names: stratum.names, codes: cover.stratum },
    ...frame,
  };
}

/** The counts less those of land that lies in no stratum. */
function withinStrata(table: Table, column: string, isStratified: boolean, warn: Warn): Table {
  const file = table.name;
  if (!isStratified) {
    if (!table.has(column) || table.optionalLabels(column).names.length < 2) return table;
    throw usageError(
      "stratum",
      `is needed, since ${file} was counted by stratum. Name the sample's column of strata.`,
    );
  }
  const { names, codes } = table.optionalLabels(column);
  if (names.length === 0)
    throw usageError("stratum", `was given, but ${file} has no strata. Count with --strata.`);
  const outside = table.select([...codes.keys()].filter((row) => codes[row] < 0));
  const beyond = outside.rowCount && sum(outside.numbers("hectares")) + unlistedHectares(outside);
  if (beyond > 0) {
    warn(
      "outside-strata",
      `${file}: ${formatNumber(beyond)} ha lie in no stratum, and are left out of the estimates.`,
    );
  }
  return table.select([...codes.keys()].filter((row) => codes[row] >= 0));
}

/** The classes that were asked for. A group that `count` made is a class of its rows, and is found by its name. */
function groupsIn(table: Table, { classes }: CountsRequest): ClassGroup[] {
  const kinds = classesIn(table).names;
  const made = kinds.filter((kind) => Number.isNaN(Number(kind)) && !isUnmapped(kind));
  const legend = new Map([...classNamesIn(table), ...made.map((name) => [name, name] as const)]);
  const items = classes.map((item) => made.find((name) => String(item).startsWith(`${name}=`)) ?? item);
  const remedy = "Give its value, or run count again with --legend.";
  return groupsOf(parseClasses(items, legend, { remedy }), kinds);
}

/** For each auxiliary, the classes of the frame that it counts. */
function auxiliariesOf(
  table: Table,
  kinds: string[],
  x: readonly string[],
  groups: ClassGroup[],
  warn: Warn,
): string[][] {
  if (x.length > 1 && x.length !== groups.length)
    throw usageError(
      "x",
      "must be one column for all --classes together, or one for each class in their order.",
    );
  const file = table.name;
  const refuse = (problem: string): AreaframeError =>
    new AreaframeError("input", `${file} ${problem}`, { file });
  const classes = [...new Set(groups.flatMap((group) => group.classes))];
  const absent = classes.filter((name) => !kinds.includes(name));
  if (absent.length && hasWholes(table)) {
    throw refuse(`was counted with --classes that leave out ${listOf(absent)}. Run count again with them.`);
  }
  if (absent.length === classes.length) {
    throw refuse(`has no pixels of --classes ${classes.join(",")}. Its classes are ${listOf(kinds, 20)}.`);
  }
  if (absent.length) warn("class-absent", `${file} has no pixels of class ${listOf(absent)}.`);
  if (!hasWholes(table) && kinds.every((kind) => classes.includes(kind) || isUnmapped(kind))) {
    throw refuse(
      "lists no class but those asked for, and has no totalHectares, so the size of its zones is unknown. Give all that count wrote.",
    );
  }
  if (x.length === 1) return [classes];
  const named = x.flatMap((column) => groups.find(({ name }) => name === column) ?? []);
  return (named.length === x.length ? named : groups).map((group) => group.classes);
}

/** The frame's cloud is filled in here, but the sample's auxiliaries are the user's own. */
function warnOfUnseen(
  { size, unseenShare }: CountedCells,
  file: string,
  x: readonly string[],
  warn: Warn,
): void {
  const share = sum(size.map((segments, cell) => segments * unseenShare[cell])) / sum(size);
  if (!(share > 0)) return;
  warn(
    "partly-unseen",
    `${file}: ${formatNumber(100 * share, 2)}% of the region is under cloud or off the map, and counts as its stratum's mapped share. Treat such pixels alike in ${listOf(x)}: if they count there as not the crop, the estimates are too high.`,
  );
}

/** The names that `count` gave the classes, if it had a legend. */
function classNamesIn(table: Table): Map<string, string> {
  if (!table.has("className")) return new Map();
  const [kinds, titles] = [table.optionalLabels("class"), table.optionalLabels("className")];
  const named = [...titles.codes.keys()].filter((row) => titles.codes[row] >= 0 && kinds.codes[row] >= 0);
  return new Map(named.map((row) => [spelt(kinds.names[kinds.codes[row]]), titles.names[titles.codes[row]]]));
}

/** A spreadsheet may have saved the class 1 as 1.0. */
function spelt(name: string): string {
  return Number.isNaN(Number(name)) ? name : String(Number(name));
}

function classesIn(table: Table): Labels {
  const { names, codes } = table.labels("class");
  return { names: names.map(spelt), codes };
}
