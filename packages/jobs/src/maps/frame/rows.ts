import type { Warn } from "@areaframe/base";
import { centresOf, type Piece } from "@areaframe/geo/grid";
import type { Amounts } from "./count-pieces.ts";
import type { Measure } from "./measures.ts";
import type { Land } from "./read-land.ts";
import type { FrameRow } from "./results.ts";
import type { FrameStrata } from "./strata.ts";

interface Column {
  name: `${"mapped" | "true"}_${string}`;
  values: Float64Array;
}

/** Sums of hectares without the last digits' noise, so that a sheet has 408.32 and not 408.32000000000005. */
function tidied(hectares: Float64Array): Float64Array {
  const largest = hectares.reduce((most, value) => Math.max(most, value), 1e-6);
  const scale = 10 ** (14 - Math.ceil(Math.log10(largest)));
  return hectares.map((value) => Math.round(value * scale) / scale);
}

export function columnOf(map: "mapped" | "true", { name, classes }: Measure, values: Float64Array): Column {
  return { name: `${map}_${name}`, values: classes ? tidied(values) : values };
}

export async function frameRows(
  { grid, areas }: Land,
  segments: readonly Piece[],
  strata: FrameStrata | undefined,
  amounts: Amounts,
  columns: readonly Column[],
  warn: Warn,
): Promise<FrameRow[]> {
  const centreOf = await centresOf(grid, warn);
  const [hectares, unseen] = [amounts.hectares, amounts.unseen].map(tidied);
  return segments.map(({ area, row, column }, i) => {
    const { lon, lat } = centreOf(row, column);
    const own = {
      segment: String(i + 1),
      area: areas.ids.names[area],
      stratum: strata ? strata.meanings[strata.codes[i]].stratum : null,
      row: row + 1,
      col: column + 1,
      lon,
      lat,
      hectares: hectares[i],
      unseenHectares: unseen[i],
    } as FrameRow;
    for (const { name, values } of columns) own[name] = values[i];
    return own;
  });
}
