/** Finds the segments of a drawn sample in the frame, and refuses a sample that came from another. */
import { AreaframeError, quote, type Warn } from "@areaframe/base";
import { boundsOf, zoneGeometries } from "@areaframe/geo/polygons";
import type { Table } from "@areaframe/tables";
import { checkColumns, codesIn, sameFrame } from "../shared/drawn-rows.ts";
import { selectFeatures } from "../shared/select-features.ts";
import type { Zones } from "../shared/zones.ts";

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
