import { countOf, formatPercent, isUnmapped, listOf, quote } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { Layer } from "../land/map.ts";
import type { RowLabels } from "../land/rows.ts";
import { classTotals, ha, type LandTable } from "../land/table.ts";

const classesTold = 4;

/** `combinations` are the classes' values, if there are no rules. */
export function summarize(
  table: LandTable,
  { legend }: RowLabels,
  layers: readonly Layer[],
  combinations?: number[][],
): string[] {
  const totals = classTotals(table);
  const mapped = table.names.flatMap((name, place) =>
    isUnmapped(name) ? [] : { name, hectares: totals[place] },
  );
  const land = sum(mapped.map(({ hectares }) => hectares));
  const named = listOf(layers.map(({ name }) => name));
  if (land === 0) return [`No pixel of ${named} is in any class.`];
  const share = (hectares: number): string => `${ha(hectares)} (${formatPercent(hectares / land)})`;
  const told = (classes: typeof mapped): string =>
    classes
      .slice(0, classesTold)
      .map(({ name, hectares }) => `${share(hectares)} as ${quote(legend.get(name))}`)
      .join("; ");
  const scaled = layers.filter(({ map }) =>
    map.tiles.some(({ scale, offset }) => scale !== 1 || offset !== 0),
  );
  const caution = "These are pixel counts, and no estimate: they carry the errors of every layer.";
  if (!combinations) {
    const more =
      mapped.length > classesTold
        ? `; and ${countOf(mapped.length - classesTold, "more class", "more classes")}`
        : "";
    return [
      `The rules map ${told(mapped)}${more}.`,
      caution,
      ...(scaled.length
        ? [
            `The values of ${listOf(scaled.map(({ name }) => name))} were read with the files' scale and offset.`,
          ]
        : []),
    ];
  }
  const changed = mapped
    .filter(({ name }) => new Set(combinations[Number(name) - 1]).size > 1)
    .sort((a, b) => b.hectares - a.hectares);
  const differing =
    layers.length > 1 ? `, and differ on ${share(sum(changed.map(({ hectares }) => hectares)))}` : "";
  return [
    `The values of ${named} meet in ${countOf(mapped.length, "combination")} on ${ha(land)}${differing}.`,
    ...(changed.length ? [`The largest differences are ${told(changed)}.`] : []),
    caution,
  ];
}
