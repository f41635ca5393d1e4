import {
  AreaframeError,
  aboutAreas,
  countOf,
  formatNumber,
  quote,
  suggestNames,
  type Warn,
} from "@areaframe/base";
import type { Places } from "@areaframe/core/sampling";
import {
  buildFrame,
  type Frame,
  type Sample,
  unsampledCount,
  unseenShares,
} from "@areaframe/core/small-area";
import { sumBy } from "@areaframe/core/statistics";
import { joinIdentifiers, type Labels } from "@areaframe/tables";
import { type Place, placesOf } from "../shared/districts.ts";
import { onlyStratum, strataNamed } from "../shared/strata.ts";

/** Cells or segments, each in an area and a stratum. */
interface Placed {
  /** Where they came from, for messages. */
  file: string;
  area: Labels;
  /** Absent if there are no strata. */
  stratum?: Labels;
  /** The number by which the user knows each one, if any, and what it counts, such as "line". */
  numbering?: { numberOf(index: number): number; noun: string };
}

/** The cells of the region. One of size 0 only makes its area appear in the result. */
export interface AreaFrame extends Placed {
  /** The segments in each cell. */
  size: Float64Array;
  /** For each auxiliary, its mean a segment in each cell. */
  means: Float64Array[];
  /** Set if `size` is a ground area over a typical segment's, so that a cell may hold more sampled segments. */
  sizesAreApproximate?: boolean;
  /** The share of each cell under cloud or off the map. */
  unseenShare?: Float64Array;
  /** The district of each of `area.names`. */
  district?: Labels;
}

export interface NamedValues {
  name: string;
  values: Float64Array;
  /** See `Sample.listed`. */
  listed?: Sample["listed"];
  /** Set where `values` were restated, and may be below zero although no report is. */
  isAmount?: boolean;
  /** Set where the variable is an area of land: all the land of each area, in its unit. */
  land?: Float64Array;
}

export interface AreaSample extends Placed {
  y: NamedValues[];
  /** In the order of the frame's `means`. */
  x: NamedValues[];
  /** Set for a spatially balanced sample. */
  places?: Places;
  /** See `Sample.responseRate`. */
  responseRate?: number;
  /** The share of the segments' ground under cloud or off the map, where that is known. */
  unseenShare?: number;
}

/** A sample matched to its frame. */
export interface Survey {
  frame: Frame;
  areas: string[];
  strata: string[];
  isStratified: boolean;
  /** Each segment's cell in `frame`. */
  cell: Int32Array;
  /** For each area, whether one of its cells has more sampled segments than its size. */
  isOversampled: boolean[];
  /** What each row of an estimator is about. */
  places: Place[];
  /** The share under cloud or off the map, of each cell and of each target. */
  unseenOfCells?: Float64Array;
  unseenShare?: Float64Array;
}

/** "row 12", or "segment 12" where the user knows no number. */
export function nameOf({ numbering }: Placed, index: number): string {
  return numbering ? `${numbering.noun} ${numbering.numberOf(index)}` : `segment ${index + 1}`;
}

function fault(input: Placed, index: number, value: string, problem: string): AreaframeError {
  const { file, numbering, area } = input;
  const where = numbering ? `${file}, ${nameOf(input, index)}` : file;
  const place = { file, value, ...(numbering && { row: numbering.numberOf(index) }) };
  return aboutAreas(
    [area.names[area.codes[index]]],
    new AreaframeError("input", `${where}: ${problem}`, place),
  );
}

function strataOf({ stratum, area }: Placed): Labels {
  return stratum ?? { names: [onlyStratum], codes: new Int32Array(area.codes.length) };
}

function cellName({ area, stratum }: Placed, index: number): string {
  const name = `area ${quote(area.names[area.codes[index]])}`;
  return stratum ? `${name} in stratum ${quote(stratum.names[stratum.codes[index]])}` : name;
}

/** Finds each segment's cell, and refuses a sample that cannot have come from the frame. */
export function matchSurvey(given: AreaFrame, sample: AreaSample, warn: Warn): Survey {
  if (sample.area.codes.length === 0) {
    throw new AreaframeError("input", `${sample.file} has no segments.`, { file: sample.file });
  }
  const areas = matchLabels("area", sample, sample.area, given, given.area, warn);
  const strata = matchLabels("stratum", sample, strataOf(sample), given, strataOf(given), warn);
  const givenStratum = strataOf(given).codes;
  const keyOf = (area: number, stratum: number): number => area * strata.names.length + stratum;
  const cells = indexCells(given, (cell) => keyOf(given.area.codes[cell], givenStratum[cell]));
  const counts = new Int32Array(given.size.length);
  const found = areas.codes.map((area, segment) => {
    const cell = cells.get(keyOf(area, strata.codes[segment])) ?? -1;
    if (given.size[cell] > 0) {
      counts[cell]++;
      return cell;
    }
    const problem = `${given.file} has no segments for ${cellName(sample, segment)}, yet one was sampled there.`;
    throw fault(sample, segment, areas.names[area], `${problem} Correct the labels or the frame.`);
  });
  const isOversampled = areas.names.map(() => false);
  counts.forEach((count, cell) => {
    const excess = count ? -unsampledCount(given.size[cell], count) : 0;
    if (excess > 0) isOversampled[given.area.codes[cell]] = true;
    if (excess < 1 || given.sizesAreApproximate) return;
    const problem = `${cellName(given, cell)} has ${formatNumber(given.size[cell])} segments, but ${sample.file} has ${countOf(count, "sampled segment")} there.`;
    const remedy = "Correct the size, or remove repeated rows from the sample.";
    throw fault(given, cell, String(given.size[cell]), `${problem} ${remedy}`);
  });
  const kept = Int32Array.from(given.size.keys()).filter((cell) => given.size[cell] > 0);
  const keptStrata = new Map<number, number>();
  const newCell = new Int32Array(given.size.length);
  kept.forEach((cell, index) => {
    newCell[cell] = index;
    if (!keptStrata.has(givenStratum[cell])) keptStrata.set(givenStratum[cell], keptStrata.size);
  });
  const pick = (values: Float64Array): Float64Array => Float64Array.from(kept, (cell) => values[cell]);
  const frame = buildFrame({
    areaCount: areas.names.length,
    stratumCount: keptStrata.size,
    area: kept.map((cell) => given.area.codes[cell]),
    stratum: kept.map((cell) => keptStrata.get(givenStratum[cell]) as number),
    size: pick(given.size),
    means: given.means.map(pick),
    district: given.district?.codes,
  });
  const unseenOfCells = given.unseenShare && pick(given.unseenShare);
  const survey = {
    frame,
    areas: areas.names,
    strata: Array.from(keptStrata.keys(), (stratum) => strata.names[stratum]),
    isStratified: given.stratum !== undefined,
    cell: found.map((cell) => newCell[cell]),
    isOversampled,
    places: placesOf(areas.names, given.district),
    unseenOfCells,
    unseenShare: unseenOfCells && unseenShares(frame, unseenOfCells),
  };
  checkStrata(survey, given, sample);
  return survey;
}

/** The sample's labels as codes of the frame's. */
function matchLabels(
  kind: string,
  sample: Placed,
  from: Labels,
  frame: Placed,
  to: Labels,
  warn: Warn,
): Labels {
  const { indices, names } = joinIdentifiers(
    { file: sample.file, names: from.names },
    { file: frame.file, names: to.names },
    warn,
  );
  const codes = from.codes.map((code) => indices[code]);
  const stray = codes.indexOf(-1);
  if (stray < 0) return { names, codes };
  const name = from.names[from.codes[stray]];
  const others = new Set(from.codes.filter((code) => indices[code] < 0)).size - 1;
  const more = others ? `, nor ${others === 1 ? "is" : "are"} ${countOf(others, "other")}` : "";
  const remedy = `Correct it, or add it to the frame. ${suggestNames(name, to.names)}`;
  throw fault(sample, stray, name, `${kind} ${quote(name)} is not in ${frame.file}${more}. ${remedy}`);
}

function indexCells(frame: AreaFrame, keyOf: (cell: number) => number): Map<number, number> {
  const cells = new Map<number, number>();
  for (let cell = 0; cell < frame.size.length; cell++) {
    const name = frame.area.names[frame.area.codes[cell]];
    const earlier = cells.get(keyOf(cell));
    if (earlier !== undefined) {
      const also = frame.numbering ? `is also on ${nameOf(frame, earlier)}` : "is listed twice";
      const hint = frame.stratum ? "" : " If they are strata, name their column with --stratum.";
      throw fault(
        frame,
        cell,
        name,
        `${cellName(frame, cell)} ${also}. Merge the two, or remove one.${hint}`,
      );
    }
    if (frame.size[cell] > 0 && !frame.means.every((means) => Number.isFinite(means[cell]))) {
      const problem = "has no mapped value: all of its stratum is under cloud or off the map.";
      throw fault(frame, cell, name, `${cellName(frame, cell)} ${problem} Leave it out, or use another map.`);
    }
    cells.set(keyOf(cell), cell);
  }
  return cells;
}

function checkStrata({ frame, strata, cell, isStratified }: Survey, given: Placed, sample: Placed): void {
  const counts = sumBy(
    cell.map((own) => frame.stratum[own]),
    strata.length,
    () => 1,
  );
  const h = counts.findIndex((count, stratum) => unsampledCount(frame.stratumSize[stratum], count) <= -1);
  if (h < 0) return;
  const subject = isStratified ? strataNamed([strata[h]]) : "the region";
  const problem = `${subject} has ${formatNumber(frame.stratumSize[h])} segments, but ${sample.file} has ${countOf(counts[h], "sampled segment")} there.`;
  const message = `${given.file}: ${problem} Check the segments' size, and that none is listed twice.`;
  throw new AreaframeError("input", message, { file: given.file, value: strata[h] });
}
