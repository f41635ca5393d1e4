import { classLabel, formatNumber, type Result } from "@areaframe/base";
import * as Plot from "@observablehq/plot";
import { classNamesOf, pointMatrixOf } from "../view/index.ts";
import { colors, type Figure, shortLabel } from "./figure.ts";

/** Beyond these, no page could show the counts. */
const mostClasses = 100;
/** Beyond these, empty cells are left blank. */
const mostWithZeros = 20;

/** Reference points by mapped and true class; nothing for other results. */
export function errorMatrix(result: Result): Figure[] {
  const matrix = pointMatrixOf(result);
  if (!matrix.classes.length || matrix.classes.length > mostClasses) return [];
  const names = classNamesOf(result);
  const labels = matrix.classes.map((code) => shortLabel(classLabel(code, names.get(code)), 26));
  const cells = matrix.counts.flatMap((row, y) => {
    const points = row.reduce((total, count) => total + count, 0);
    return row
      .map((count, x) => ({ x, y, count, shown: formatNumber(count, 3), share: points ? count / points : 0 }))
      .filter(({ count }) => count > 0 || labels.length <= mostWithZeros);
  });
  const longest = 7 * Math.max(...labels.map(({ length }) => length));
  const side = Math.max(20, Math.min(60, 640 / labels.length));
  const isSlanted = longest > side;
  const [marginLeft, marginTop] = [44 + longest, isSlanted ? 44 + 0.7 * longest : 46];
  const axis = { domain: [...labels.keys()], tickFormat: (i: number) => labels[i], tickSize: 0 };
  return [
    {
      title: "Error matrix",
      caption:
        "Reference points, shaded by their share of the row. Those off the diagonal are mapped wrongly.",
      plot: {
        marginLeft,
        marginTop,
        marginRight: isSlanted ? 0.7 * longest : 10,
        marginBottom: 4,
        width: marginLeft + side * labels.length + (isSlanted ? 0.7 * longest : 10),
        height: marginTop + Math.min(40, side) * labels.length + 4,
        x: { ...axis, axis: "top", label: "true class", tickRotate: isSlanted ? -40 : 0 },
        y: { ...axis, label: "mapped class" },
        color: { type: "sqrt", scheme: "blues", domain: [0, 1] },
        marks: [
          Plot.cell(cells, { x: "x", y: "y", fill: "share" }),
          Plot.text(cells, {
            x: "x",
            y: "y",
            text: "shown",
            fill: colors.ink,
            filter: ({ share }) => share <= 0.36,
          }),
          Plot.text(cells, {
            x: "x",
            y: "y",
            text: "shown",
            fill: "white",
            filter: ({ share }) => share > 0.36,
          }),
        ],
      },
    },
  ];
}
