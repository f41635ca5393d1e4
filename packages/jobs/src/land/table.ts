/** The table of land: how much of each class lies in each cell where some layers of zones cross. */
import { formatNumber } from "@areaframe/base";
import type { Crossing } from "@areaframe/geo/zonal";

export interface LandTable extends Crossing {
  /** What each of `classes` stands for: a value as text, "other", "nodata" or "outside". */
  names: readonly string[];
}

export interface Summing {
  /** The group of each cell, where −1 is none, and their number. By default each cell is its own. */
  by?: { groups: ArrayLike<number>; count: number };
  /** The classes to take; by default all, with no data and outside. */
  where?(name: string): boolean;
  amount?: "hectares" | "pixels";
}

/** The exact international acre. */
export const unitsPerHectare = { hectares: 1, acres: 1 / 0.40468564224 };

export function ha(hectares: number): string {
  return `${formatNumber(hectares, 3)} ha`;
}

/** Groups the cells by their zones in one of the table's layers. */
export function byLayer({ zones }: LandTable, layer: number, count: number): NonNullable<Summing["by"]> {
  return { groups: zones[layer], count };
}

function eachAmount(
  table: LandTable,
  { by, where = () => true, amount = "hectares" }: Summing,
  take: (group: number, place: number, amount: number) => void,
): void {
  const { starts, classes, names, [amount]: amounts } = table;
  const isWanted = names.map((name) => where(name));
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const group = by ? by.groups[cell] : cell;
    if (group < 0) continue;
    for (let entry = starts[cell]; entry < starts[cell + 1]; entry++)
      if (isWanted[classes[entry]]) take(group, classes[entry], amounts[entry]);
  }
}

/** The land of some classes in each cell, or in each group of cells. */
export function sumBy(table: LandTable, summing: Summing = {}): Float64Array {
  const sums = new Float64Array(summing.by?.count ?? table.zones[0].length);
  eachAmount(table, summing, (group, _, amount) => {
    sums[group] += amount;
  });
  return sums;
}

/** The land of each of `names`, over all the cells. */
export function classTotals(table: LandTable, amount?: Summing["amount"]): Float64Array {
  const sums = new Float64Array(table.names.length);
  eachAmount(table, { amount }, (_, place, own) => {
    sums[place] += own;
  });
  return sums;
}

/** For each class that has any land, its land in each cell or group that has some. */
export function sumByClass(table: LandTable, summing: Summing = {}): Map<string, Map<number, number>> {
  const sums = new Map<string, Map<number, number>>();
  eachAmount(table, summing, (group, place, amount) => {
    const own = sums.get(table.names[place]) ?? new Map<number, number>();
    sums.set(table.names[place], own.set(group, (own.get(group) ?? 0) + amount));
  });
  return sums;
}
