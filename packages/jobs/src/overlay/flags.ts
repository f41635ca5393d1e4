import { formatPercent, isUnmapped, quote, type Warn } from "@areaframe/base";
import { gaps } from "@areaframe/geo/derived";
import { classList } from "../land/classes.ts";
import type { Layer } from "../land/map.ts";
import { classTotals, ha, type LandTable } from "../land/table.ts";

/** Warns of land that the first layer maps, and that is in no class. `found` still tells the kinds of gap apart. */
export function warnOfGaps(
  found: LandTable,
  [first, ...others]: readonly Layer[],
  hasRules: boolean,
  warn: Warn,
): void {
  const totals = classTotals(found);
  const land = totals.reduce(
    (sum, hectares, place) => (isUnmapped(found.names[place]) ? sum : sum + hectares),
    0,
  );
  const amountOf = (gap: number): string | undefined => {
    const hectares = totals[found.names.indexOf(String(gap))];
    return hectares > 0 ? `${ha(hectares)} (${formatPercent(hectares / land)})` : undefined;
  };
  const [untaken, lacking] = [amountOf(gaps.untaken), amountOf(gaps.lacking)];
  if (untaken) {
    const message = `No rule takes ${untaken} of the land. It is no data in the result, so a sample would leave it out. To keep it, end with --class other.`;
    warn("land-unclassed", message);
  }
  if (lacking) {
    const layer = others.length === 1 ? quote(others[0].name) : "another layer";
    const name = others.length === 1 ? others[0].name : "LAYER";
    const remedy = hasRules
      ? `give it a class first, such as 'unseen: ${name} = nodata'`
      : `give --nodata ${name}=none`;
    const message = `On ${lacking} of the land that ${quote(first.name)} maps, ${layer} has no data. It is no data in the result, so a sample would leave it out. To keep it, ${remedy}.`;
    warn("land-unclassed", message);
  }
}

export function warnOfEmptyRules(
  legend: ReadonlyMap<string, string>,
  found: readonly string[],
  warn: Warn,
): void {
  const empty = [...legend].filter(([value]) => !found.includes(value)).map(([, name]) => name);
  if (empty.length === 0) return;
  const message = `No pixel is of the ${classList(empty)}. Check the values with count, and the order: the first rule that holds takes a pixel.`;
  warn("class-absent", message);
}
