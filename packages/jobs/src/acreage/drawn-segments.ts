/** Finds the segments of a drawn sample in the frame, and refuses a sample that came from another. */
import { AreaframeError, formatNumber, quote, type Warn } from "@areaframe/base";
import { boundsOf, zoneGeometries } from "@areaframe/geo/polygons";
import { joinIdentifiers, type Table } from "@areaframe/tables";
import { selectFeatures } from "../shared/select-features.ts";
import type { Zones } from "../shared/zones.ts";

export const sameFrame =
  "Give the frame that the sample was drawn from, and keep the columns that draw wrote as they are.";

/** By how much a spreadsheet's rounding may move each. The mapped crops are not compared: they do not place a segment. */
const slack = { row: 0, col: 0, lon: 0.006, lat: 0.006, hectares: 0.6 };

/** Each row's label as a code of the frame's labels; −1 if it has none or the frame lacks it. */
function codesIn(sample: Table, column: string, frame: Table, own: string, warn: Warn): Int32Array {
  const { names, codes } = sample.optionalLabels(column);
  const known = { file: frame.name, names: frame.optionalLabels(own).names };
  const { indices } = joinIdentifiers({ file: sample.name, names }, known, warn);
  return codes.map((code) => indices[code] ?? -1);
}

function checkColumns(sample: Table, features: Int32Array, frame: Table, warn: Warn): void {
  const refuse = (row: number, column: string, value: (feature: number) => string): void => {
    if (row >= 0)
      throw sample.error(
        row,
        column,
        `differs from ${value(features[row])}, which is given for that segment in ${frame.name}. ${sameFrame}`,
      );
  };
  const inBoth = (column: string): boolean => sample.has(column) && frame.has(column);
  for (const [column, most] of Object.entries(slack).filter(([name]) => inBoth(name))) {
    const [given, known] = [sample.optionalNumbers(column), frame.numbers(column)];
    const row = given.findIndex((value, i) => Math.abs(value - known[features[i]]) > most);
    refuse(row, column, (feature) => formatNumber(known[feature], 6));
  }
  for (const column of ["area", "stratum"].filter(inBoth)) {
    const { names, codes } = frame.optionalLabels(column);
    const row = codesIn(sample, column, frame, column, warn).findIndex(
      (code, i) => code !== codes[features[i]],
    );
    refuse(row, column, (feature) => (codes[feature] < 0 ? "an empty cell" : quote(names[codes[feature]])));
  }
}

/** The sample with the frame's polygons, and the frame's feature for each of its rows. */
export function matchSegments(
  sample: Table,
  column: string,
  frame: Zones,
  warn: Warn,
): { segments: Zones; features: Int32Array } {
  const known = frame.table.labels("segment");
  const featureOf = new Int32Array(known.names.length).fill(-1);
  known.codes.forEach((code, feature) => {
    if (featureOf[code] >= 0)
      throw frame.table.error(feature, "segment", "is listed twice. Give the frame as it was saved.");
    featureOf[code] = feature;
  });
  const given = sample.labels(column);
  const rowOf = new Map<number, number>();
  const features = codesIn(sample, column, frame.table, "segment", warn).map((code, row) => {
    if (code < 0) throw sample.error(row, column, `is not a segment of ${frame.name}. ${sameFrame}`);
    const earlier = rowOf.get(code);
    if (earlier !== undefined)
      throw sample.error(
        row,
        column,
        `is also on ${sample.rowNoun} ${sample.rowNumber(earlier)}. Give each segment once, with all its crop.`,
      );
    rowOf.set(code, row);
    return featureOf[code];
  });
  checkColumns(sample, features, frame.table, warn);
  const ids = {
    names: Array.from(given.codes, (code) => given.names[code]),
    codes: features.map((_, row) => row),
  };
  const polygons = selectFeatures(frame.polygons, [...features]);
  return { segments: { name: sample.name, table: sample, polygons, crs: frame.crs, ids }, features };
}

/** Refuses polygons that were moved or redrawn, by over a twentieth of their extent. One that is absent is no fault. */
export async function checkPolygons(given: Zones, known: Zones): Promise<void> {
  const boxesOf = async ({ polygons, crs }: Zones): Promise<(number[] | null)[]> =>
    (await zoneGeometries({ polygons, crs, ids: known.ids }, () => {})).map(
      (shape) => shape && boundsOf(shape.coordinates.flat(3) as number[]),
    );
  const [boxes, knownBoxes] = [await boxesOf(given), await boxesOf(known)];
  const row = boxes.findIndex((box, i) => {
    const own = knownBoxes[i];
    return (
      own &&
      box?.some((edge, side) => Math.abs(edge - own[side]) > (own[(side % 2) + 2] - own[side % 2]) / 20)
    );
  });
  if (row < 0) return;
  const message = `${given.name}, feature ${row + 1}: its polygon is not that of segment ${quote(known.ids.names[row])} in the frame. Report on the land that was drawn, and keep its polygon.`;
  throw new AreaframeError("input", message, { file: given.name, row: row + 1 });
}
