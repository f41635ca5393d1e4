import { countOf, formatNumber, formatPercent, isUnmapped, quote } from "@areaframe/base";
import type { ZoneCounts } from "./count-zones.ts";
import type { RowLabels } from "./rows.ts";

export function ha(hectares: number): string {
  return `${formatNumber(hectares, 3)} ha`;
}

export function summarize(
  { classes: names, crossings: { cells: crossing } }: ZoneCounts,
  labels: RowLabels,
  isWholeMap: boolean,
): string[] {
  const byClass = new Float64Array(names.length);
  for (let entry = 0; entry < crossing.classes.length; entry++)
    byClass[crossing.classes[entry]] += crossing.hectares[entry];
  const total = byClass.reduce((sum, hectares) => sum + hectares, 0);
  const zones = isWholeMap ? "the whole map" : countOf(labels.zones.length, "zone");
  if (total === 0) return [`No pixel was counted in ${zones}.`];
  const share = (hectares: number): string => `${ha(hectares)} (${formatPercent(hectares / total)})`;
  const all = names.map((name, place) => ({ name, hectares: byClass[place] }));
  const asked = labels.classes && new Set(labels.classes);
  const mapped = all.filter(({ name }) => !isUnmapped(name));
  const shown = mapped.filter(({ name }) => asked?.has(name) ?? true).sort((a, b) => b.hectares - a.hectares);
  const largest = shown.slice(0, 3).map(({ name, hectares }) => {
    const title = labels.classNames.get(name);
    return `${share(hectares)} as class ${name}${title ? `, ${quote(title)}` : ""}`;
  });
  const unmapped = all
    .filter(({ name }) => isUnmapped(name))
    .map(
      ({ name, hectares }) => `${share(hectares)} ${name === "nodata" ? "have no data" : "lie off the map"}`,
    );
  return [
    `Counted ${ha(total)} in ${zones}, with ${countOf(mapped.length, "class", "classes")}.`,
    ...(largest.length ? [`The map shows ${largest.join("; ")}.`] : []),
    ...(unmapped.length ? [`${unmapped.join(", and ")}.`] : []),
  ];
}
