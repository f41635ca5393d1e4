import { distinct, type EstimateRow, type EvaluateRow } from "@areaframe/base";
import * as Plot from "@observablehq/plot";
import { wordsOf } from "../view/index.ts";
import { amountAxis, colors, type Figure, rowLayout } from "./figure.ts";

const palette = [colors.main, colors.second, colors.third, colors.muted];

/** The parts of each row's variance as stacked bars; nothing if no row has parts. */
export function componentsFigure<Row extends EstimateRow | EvaluateRow>(
  title: string,
  all: Row[],
  nameOf = (row: Row): string => row.estimator,
): Figure[] {
  const rows = all.filter(({ components }) => components).slice(0, 40);
  const parts = rows.flatMap((row, y) =>
    Object.entries(row.components ?? {}).flatMap(([name, x]) => (x ? { y, x, name } : [])),
  );
  const names = distinct(parts, ({ name }) => name);
  if (names.length < 2) return [];
  const colorOf = (name: string): string => palette[names.indexOf(name) % palette.length];
  return [
    {
      title,
      caption: parts.some(({ x }) => x < 0) ? "A part left of zero lowers the sum." : undefined,
      key: names.map((name) => ({ color: colorOf(name), label: wordsOf(name) })),
      plot: {
        ...rowLayout(rows.map(nameOf), 56),
        x: amountAxis("squared units", undefined, 4),
        color: { type: "identity" },
        marks: [Plot.barX(parts, { x: "x", y: "y", fill: ({ name }) => colorOf(name) }), Plot.ruleX([0])],
      },
    },
  ];
}
