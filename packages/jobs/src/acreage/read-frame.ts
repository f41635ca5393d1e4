/** M_kh: the number of segments in each cell. */
import {
  AreaframeError,
  aboutAreas,
  formatNumber,
  listOf,
  quote,
  suggestNames,
  type Warn,
} from "@areaframe/base";
import { mean, sumBy } from "@areaframe/core/statistics";
import { joinIdentifiers, type Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import type { Zones } from "../shared/zones.ts";
import { groundOf, type Pieces } from "./land.ts";
import type { AcreageOptions } from "./options.ts";

export interface Layers {
  areas: Zones;
  strata?: Zones;
}

/** The sampled segments' strata and ground areas. */
interface Sampled {
  stratum: Int32Array;
  size: Float64Array;
}

export async function cellSizes(
  cells: Pieces,
  sampled: Sampled,
  layers: Layers,
  options: AcreageOptions,
  context: JobContext,
): Promise<Float64Array> {
  const ground = groundOf(cells);
  const stratumCount = layers.strata?.ids.names.length ?? 1;
  const counts = sumBy(sampled.stratum, stratumCount, () => 1);
  const totals = sumBy(sampled.stratum, stratumCount, (i) => sampled.size[i]);
  const typical = totals.map((total, h) => (counts[h] ? total / counts[h] : mean(sampled.size)));
  const sizes =
    options.frame === undefined
      ? ground.map((amount, cell) => amount / (options.segmentSize ?? typical[cells.stratum[cell]]))
      : sizesFromFrame(await context.table("frame"), cells, layers, options, context.warn);

  const land = sumBy(cells.stratum, stratumCount, (cell) => (sizes[cell] > 0 ? ground[cell] : 0));
  sumBy(cells.stratum, stratumCount, (cell) => sizes[cell]).forEach((segments, h) => {
    const stated = land[h] / segments;
    if (counts[h] === 0 || !(Math.abs(Math.log(stated / typical[h])) > Math.log(1.2))) return;
    const where = layers.strata ? ` of stratum ${quote(layers.strata.ids.names[h])}` : "";
    const message = `By ${options.frame === undefined ? "--segment-size" : "--frame"}, a segment${where} is ${formatNumber(stated)} ${options.unit}, but the sampled ones average ${formatNumber(typical[h])}. Check it and its unit: the estimates depend on it.`;
    context.warn("segment-size-mismatch", message);
  });
  return sizes;
}

/** Each row's zone in a layer. */
function zonesOfRows(table: Table, column: string, { name, ids }: Zones, warn: Warn): Int32Array {
  const { names, codes } = table.labels(column);
  const { indices } = joinIdentifiers({ file: table.name, names }, { file: name, names: ids.names }, warn);
  const zones = codes.map((code) => indices[code]);
  const row = zones.indexOf(-1);
  if (row < 0) return zones;
  throw table.error(row, column, `is not in ${name}. ${suggestNames(names[codes[row]], ids.names)}`);
}

function sizesFromFrame(
  table: Table,
  cells: Pieces,
  { areas, strata }: Layers,
  options: AcreageOptions,
  warn: Warn,
): Float64Array {
  const { frameArea = options.areaId, frameStratum = options.stratumId, frameSize = "segments" } = options;
  const area = zonesOfRows(table, frameArea, areas, warn);
  const stratum = strata && zonesOfRows(table, frameStratum as string, strata, warn);
  const ground = groundOf(cells);
  const cellOf = new Map(Array.from(cells.area, (k, cell) => [`${k} ${cells.stratum[cell]}`, cell]));
  const rowOf = new Map<string, number>();
  const sizes = new Float64Array(ground.length);
  table.numbers(frameSize).forEach((size, row) => {
    const key = `${area[row]} ${stratum?.[row] ?? 0}`;
    const [cell = -1, earlier] = [cellOf.get(key), rowOf.get(key)];
    if (earlier !== undefined) {
      const remedy = strata ? "Merge the two." : "Merge the two, or give --strata if they are strata.";
      throw table.error(row, frameArea, `is also on row ${table.rowNumber(earlier)}. ${remedy}`);
    }
    rowOf.set(key, row);
    if (size < 0) throw table.error(row, frameSize, "is below zero. Correct it.");
    if (size === 0) return;
    if (!(ground[cell] > 0))
      throw table.error(
        row,
        frameSize,
        "counts segments where the polygons have no land. Correct the row or the polygons.",
      );
    sizes[cell] = size;
  });
  const absent = [...ground.keys()].filter((cell) => ground[cell] > 0 && sizes[cell] === 0);
  const listed = new Set(area);
  const unlisted = areas.ids.names.filter((_, k) => !listed.has(k));
  if (unlisted.length) {
    const message = `${table.name} has no row for ${listOf(unlisted)} of ${areas.name}. Add one, or remove the area.`;
    throw aboutAreas(
      unlisted,
      new AreaframeError("input", message, { file: table.name, value: unlisted[0] }),
    );
  }
  if (absent.length) {
    const lost = absent.reduce((total, cell) => total + ground[cell], 0);
    const names = [...new Set(absent.map((cell) => areas.ids.names[cells.area[cell]]))];
    warn(
      "outside-frame",
      `${table.name} has no segments for ${formatNumber(lost)} ${options.unit} of ${listOf(names)}. That land is left out of the estimates.`,
      names,
    );
  }
  return sizes;
}
