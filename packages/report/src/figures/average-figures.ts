import { printable, type Result } from "@areaframe/base";
import * as Plot from "@observablehq/plot";
import type { AverageRow } from "../view/average-tables.ts";
import { amountAxis, colors, type Figure, rowLayout } from "./figure.ts";

const mostRows = 25;

/** There is no map of the zones, since they may be sampled segments. */
export function averageFigures(result: Result): Figure[] {
  const all = (result.rows as unknown as AverageRow[]).filter(({ mean }) => mean !== null);
  if (all.length === 0) return [];
  const rows = all.toSorted((a, b) => Number(b.mean) - Number(a.mean)).slice(0, mostRows);
  const y = (_: AverageRow, i: number): number => i;
  const { unit } = result.details;
  const figure = {
    title: "The mean in each zone",
    caption: `Lines run from the minimum to the maximum.${all.length > mostRows ? ` These are the ${mostRows} highest of ${all.length} means.` : ""}`,
    plot: {
      ...rowLayout(rows.map(({ zone, stratum }) => (stratum === null ? zone : `${zone}, ${stratum}`))),
      x: amountAxis(unit ? `value in ${printable(String(unit))}` : "value"),
      marks: [
        Plot.ruleY(rows, { y, x1: "minimum", x2: "maximum", stroke: colors.muted, strokeWidth: 2 }),
        Plot.dot(rows, { y, x: "mean", fill: colors.main, r: 4.5 }),
      ],
    },
  };
  return [figure];
}
