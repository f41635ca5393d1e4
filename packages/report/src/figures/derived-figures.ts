/** Pictures of derived figures, and of an item over time. */

import { type EstimateRow, groupBy, isRegion, type Result } from "@areaframe/base";
import * as Plot from "@observablehq/plot";
import type { FlatMap } from "../map/index.ts";
import {
  amountOf,
  classNamer,
  datesOf,
  derivedRowsOf,
  isDerived,
  levelOf,
  measureOf,
  spansAll,
} from "../view/index.ts";
import { aroundZero, changeFigures } from "./change-figures.ts";
import { countyFigures, intervalFigure } from "./estimate-figures.ts";
import { amountAxis, colors, type Figure, halfWidth, numberTicks, shortLabel } from "./figure.ts";
import { openIntervals, openNote } from "./open-intervals.ts";

/** Variables beyond these have tables alone. */
const [mostOverTime, mostByArea] = [8, 3];

/** One variable at each date. */
function overTime(result: Result, name: string, rows: EstimateRow[]): Figure {
  const dates = datesOf(result);
  const x = (row: EstimateRow): number => dates.indexOf(row.date ?? "");
  const limits = rows.flatMap(({ estimate, lower, upper }) => [estimate ?? 0, lower ?? 0, upper ?? 0]);
  const isSlanted = dates.join("  ").length > 44;
  const open = openIntervals(rows).map((own) => ({ ...own, x: x(rows[own.place]) }));
  return {
    title: `${name}, over time`,
    caption: `Lines are ${levelOf(result)} intervals. The dates share their sample, so two may overlap where the change is clear.${open.length ? openNote : ""}`,
    plot: {
      width: halfWidth,
      height: isSlanted ? 280 : 240,
      marginLeft: 26 + 7 * Math.max(5, ...limits.map((limit) => numberTicks(limit).length)),
      marginTop: 28,
      marginBottom: isSlanted ? 70 : 30,
      x: {
        type: "point",
        domain: [...dates.keys()],
        tickFormat: (d: number) => shortLabel(dates[d], 18),
        tickRotate: isSlanted ? -35 : 0,
        label: null,
      },
      y: { ...amountAxis(measureOf(result, name)), labelAnchor: "top" },
      marks: [
        Plot.ruleX(rows, {
          x,
          y1: "lower",
          y2: "upper",
          stroke: colors.main,
          strokeWidth: 2,
          strokeOpacity: 0.6,
        }),
        Plot.ruleX(open, { x: "x", y1: "lower", y2: "upper", stroke: colors.main, strokeDasharray: "3 4" }),
        Plot.line(rows, { x, y: "estimate", stroke: colors.main }),
        Plot.dot(rows, { x, y: "estimate", fill: colors.main, r: 4 }),
      ],
    },
  };
}

function datedFigures(result: Result, rows: EstimateRow[], map?: FlatMap): Figure[] {
  const dates = datesOf(result);
  const changes = rows.filter((row) => row.measure === "change" && spansAll(result, row));
  const sizeOf = (row: EstimateRow): number =>
    isDerived(result, row.variable) ? Infinity : Math.abs(row.estimate ?? 0);
  const ranked = changes.filter(isRegion).sort((a, b) => sizeOf(b) - sizeOf(a) || 0);
  const rowsOf = (own: EstimateRow[], { variable }: EstimateRow): EstimateRow[] =>
    own.filter((row) => row.variable === variable);
  const atDates = rows.filter((row) => isRegion(row) && row.measure === "area");
  const classes = ranked.filter(({ variable }) => !isDerived(result, variable));
  const title = `The change from ${dates[0]} to ${dates.at(-1)}`;
  return [
    ...aroundZero(result, title, amountOf(result).toLowerCase(), classes, (row) => row.variable),
    ...ranked.slice(0, mostOverTime).map((row) => overTime(result, row.variable, rowsOf(atDates, row))),
    ...(changes.every(isRegion) ? [] : ranked.slice(0, mostByArea)).flatMap((row) =>
      changeFigures(
        result,
        rowsOf(changes, row).filter(({ area }) => area !== null),
        map,
      ),
    ),
  ];
}

export function derivedFigures(result: Result, map?: FlatMap): Figure[] {
  const nameOf = classNamer(result);
  const rows = derivedRowsOf(result).leading.map((row) => ({ ...row, variable: nameOf(row.variable) }));
  if (datesOf(result).length) return datedFigures(result, rows, map);
  const known = rows.filter(({ estimate }) => estimate !== null);
  return [...groupBy(known, (row) => row.variable)].slice(0, mostOverTime).flatMap(([name, own], i) => {
    if (!own.every(isRegion)) return i < mostByArea ? countyFigures(result, own, map) : [];
    return intervalFigure(result, `The figure ${name}`, name, own, () => name);
  });
}
