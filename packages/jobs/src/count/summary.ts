import { countOf, formatPercent, isUnmapped, quote } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { RowLabels } from "../land/rows.ts";
import { classTotals, ha, type LandTable } from "../land/table.ts";

export function summarize(table: LandTable, labels: RowLabels, isWholeMap: boolean): string[] {
  const byClass = classTotals(table);
  const total = byClass.reduce((all, hectares) => all + hectares, 0);
  const zones = isWholeMap ? "the whole map" : countOf(labels.zones.length, "zone");
  if (total === 0) return [`No pixel was counted in ${zones}.`];
  const share = (hectares: number): string => `${ha(hectares)} (${formatPercent(hectares / total)})`;
  const hectaresOf = new Map(table.names.map((name, place) => [name, byClass[place]]));
  const mapped = table.names.filter((name) => !isUnmapped(name));
  const largest = (labels.classes ?? mapped.map((name) => ({ name, classes: [name] })))
    .map(({ name, classes }) => ({
      name,
      classes,
      hectares: sum(classes.map((own) => hectaresOf.get(own) ?? 0)),
    }))
    .filter(({ hectares }) => hectares > 0)
    .sort((a, b) => b.hectares - a.hectares)
    .slice(0, 3)
    .map(({ name, classes, hectares }) => {
      if (String(classes) !== name) return `${share(hectares)} as ${quote(name)}`;
      const title = labels.legend.get(name);
      return `${share(hectares)} as class ${name}${title ? `, ${quote(title)}` : ""}`;
    });
  const unmapped = table.names
    .filter(isUnmapped)
    .map(
      (name) =>
        `${share(hectaresOf.get(name) ?? 0)} ${name === "nodata" ? "have no data" : "lie off the map"}`,
    );
  return [
    `Counted ${ha(total)} in ${zones}, with ${countOf(mapped.length, "class", "classes")}.`,
    ...(largest.length ? [`The map shows ${largest.join("; ")}.`] : []),
    ...(unmapped.length ? [`${unmapped.join(", and ")}.`] : []),
  ];
}
