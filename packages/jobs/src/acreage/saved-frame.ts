/** A frame that `frame` wrote. Its segments make the cells, so that their number and their land agree exactly. */
import { AreaframeError, formatNumber, formatPercent, listOf, quote, type Warn } from "@areaframe/base";
import { sum, sumBy } from "@areaframe/core/statistics";
import { joinIdentifiers, type Labels } from "@areaframe/tables";
import { type LandTable, sumBy as sumLand } from "../land/table.ts";
import type { Zones } from "../shared/zones.ts";
import type { Pieces } from "./land.ts";

export interface SavedFrame {
  /** The frame's polygons, with a zone for each stratum's part of each area. */
  cells: Zones;
  /** Each cell's place among the areas and the strata, and its number of segments. */
  area: Int32Array;
  stratum: Int32Array;
  size: Float64Array;
}

const sameAreas = "Give the --areas and --area-id that the frame was built with. --district adds areas up.";

export function savedFrame(layer: Zones, areas: Zones, strata: Labels | undefined, warn: Warn): SavedFrame {
  const own = layer.table.labels("area");
  const known = { file: areas.name, names: areas.ids.names };
  const { indices } = joinIdentifiers({ file: layer.name, names: own.names }, known, warn);
  const cellOf = new Map<string, number>();
  const [area, stratum]: number[][] = [[], []];
  const codes = own.codes.map((code, feature) => {
    if (indices[code] < 0) throw layer.table.error(feature, "area", `is not in ${areas.name}. ${sameAreas}`);
    const h = strata?.codes[feature] ?? 0;
    const key = `${indices[code]} ${h}`;
    if (!cellOf.has(key)) {
      cellOf.set(key, area.push(indices[code]) - 1);
      stratum.push(h);
    }
    return cellOf.get(key) as number;
  });
  return {
    cells: { ...layer, ids: { names: [...cellOf.keys()], codes } },
    area: Int32Array.from(area),
    stratum: Int32Array.from(stratum),
    size: sumBy(codes, area.length, () => 1),
  };
}

/** A table whose last layer is the frame's cells, as one whose last two are the areas and the strata. */
export function byAreaAndStratum(table: LandTable, { area, stratum }: SavedFrame): LandTable {
  const cells = table.zones[table.zones.length - 1];
  const split = [area, stratum].map((codes) => cells.map((cell) => codes[cell] ?? -1));
  return { ...table, zones: [...table.zones.slice(0, -1), ...split] };
}

/** The number of segments in each of these cells. */
export function segmentsIn(cells: Pieces, { area, stratum, size }: SavedFrame): Float64Array {
  const sizeOf = new Map(Array.from(size, (count, cell) => [`${area[cell]} ${stratum[cell]}`, count]));
  return Float64Array.from(cells.area, (k, cell) => sizeOf.get(`${k} ${cells.stratum[cell]}`) ?? 0);
}

/** The areas must be those of the frame. `framed` crosses its cells alone, and `overlaid` the areas with them. */
export function checkAreas(
  frame: SavedFrame,
  areas: Zones,
  framed: LandTable,
  overlaid: LandTable,
  warn: Warn,
): void {
  const { names } = areas.ids;
  const file = frame.cells.name;
  const [area, cell] = overlaid.zones;
  const [inCells, inPieces] = [framed, overlaid].map((table) => sumLand(table));
  const inFrame = sumBy(
    framed.zones[0].map((own) => frame.area[own]),
    names.length,
    (i) => inCells[i],
  );
  const inArea = sumBy(area, names.length, (i) => inPieces[i]);
  const inBoth = sumBy(area, names.length, (i) => (frame.area[cell[i]] === area[i] ? inPieces[i] : 0));
  const refusal = (problem: string, k: number): AreaframeError =>
    new AreaframeError("input", `${problem} ${sameAreas}`, { file, value: names[k] });
  for (const [k, name] of names.entries()) {
    if (inArea[k] > 0 && !frame.area.includes(k))
      throw refusal(`${file} has no segment in ${quote(name)} of ${areas.name}.`, k);
    if (inBoth[k] >= 0.95 * inFrame[k]) continue;
    throw refusal(
      `${formatPercent(1 - inBoth[k] / inFrame[k])} of the segments' land of ${quote(name)} in ${file} lies outside that area in ${areas.name}.`,
      k,
    );
  }
  const short = [...names.keys()].filter((k) => inArea[k] > 1.001 * inFrame[k]);
  if (short.length === 0) return;
  const lost = formatNumber(sum(short.map((k) => inArea[k] - inFrame[k])), 3);
  const partial = short.map((k) => names[k]);
  warn(
    "outside-frame",
    `${file} has no segments for ${lost} hectares of ${listOf(partial)}. That land is left out of the estimates and the pixel count.`,
    partial,
  );
}
