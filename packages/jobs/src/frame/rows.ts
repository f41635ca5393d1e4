import { batchRows, type RowBatch, type RowBatches, type Warn } from "@areaframe/base";
import { centresOf, type Piece } from "@areaframe/geo/grid";
import { unitsPerHectare } from "../land/table.ts";
import type { Amounts } from "./count-pieces.ts";
import type { Measure } from "./measures.ts";
import type { FrameOptions } from "./options.ts";
import type { Land } from "./read-land.ts";
import type { FrameRow } from "./results.ts";
import type { FrameStrata } from "./strata.ts";

interface Column {
  name: `${"mapped" | "true"}_${string}` | "acres";
  values: Float64Array;
}

/** Sums of hectares without the last digits' noise, so that a sheet has 408.32 and not 408.32000000000005. */
function tidied(hectares: Float64Array): Float64Array {
  let largest = 1e-6;
  for (let i = 0; i < hectares.length; i++) largest = Math.max(largest, hectares[i]);
  const scale = 10 ** (14 - Math.ceil(Math.log10(largest)));
  const rounded = new Float64Array(hectares.length);
  for (let i = 0; i < hectares.length; i++) rounded[i] = Math.round(hectares[i] * scale) / scale;
  return rounded;
}

function inUnit(hectares: Float64Array, unit: FrameOptions["unit"]): Float64Array {
  return unit === "hectares" ? hectares : hectares.map((amount) => amount * unitsPerHectare[unit]);
}

export function columnOf(
  map: "mapped" | "true",
  { name, classes }: Measure,
  hectares: Float64Array,
  unit: FrameOptions["unit"],
): Column {
  const values = inUnit(hectares, unit);
  return { name: `${map}_${name}`, values: classes ? tidied(values) : values };
}

/** Every frame has `hectares`, by which other jobs know it. One in acres has those too. */
export function groundColumns({ hectares }: Amounts, unit: FrameOptions["unit"]): Column[] {
  return unit === "acres" ? [{ name: unit, values: tidied(inUnit(hectares, unit)) }] : [];
}

export async function frameRows(
  { grid, areas }: Land,
  segments: readonly Piece[],
  strata: FrameStrata | undefined,
  amounts: Amounts,
  columns: readonly Column[],
  warn: Warn,
): Promise<RowBatches<FrameRow>> {
  const { lons, lats } = await centresOf(grid, segments, warn);
  const [hectares, unseen] = [amounts.hectares, amounts.unseen].map(tidied);
  const stratumNames = strata?.meanings.map(({ stratum }) => stratum) ?? [];
  const stratumCodes = strata?.codes ?? new Int32Array(segments.length);

  const batchOf = (start: number, end: number): RowBatch => {
    const length = end - start;
    const [segment, row, col] = [0, 1, 2].map(() => new Float64Array(length));
    const areaCodes = new Int32Array(length);
    for (let i = 0; i < length; i++) {
      segment[i] = start + i + 1;
      areaCodes[i] = segments[start + i].area;
      row[i] = segments[start + i].row + 1;
      col[i] = segments[start + i].column + 1;
    }
    const own = {
      segment,
      area: { labels: areas.ids.names, codes: areaCodes },
      stratum: { labels: stratumNames, codes: stratumCodes.subarray(start) },
      row,
      col,
      lon: lons.subarray(start),
      lat: lats.subarray(start),
      hectares: hectares.subarray(start),
      unseenHectares: unseen.subarray(start),
      ...Object.fromEntries(columns.map(({ name, values }) => [name, values.subarray(start)])),
    };
    return { length, columns: own };
  };

  return {
    *batches(): Generator<RowBatch> {
      for (let start = 0; start < segments.length; start += batchRows)
        yield batchOf(start, Math.min(start + batchRows, segments.length));
    },
    objects: () =>
      segments.map(({ area, row, column }, i) => {
        const own = {
          segment: String(i + 1),
          area: areas.ids.names[area],
          stratum: stratumNames[stratumCodes[i]] ?? null,
          row: row + 1,
          col: column + 1,
          lon: lons[i],
          lat: lats[i],
          hectares: hectares[i],
          unseenHectares: unseen[i],
        } as FrameRow;
        for (const { name, values } of columns) own[name] = values[i];
        return own;
      }),
  };
}
