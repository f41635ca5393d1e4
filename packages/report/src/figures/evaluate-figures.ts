import { distinct, type EvaluateRow, formatPercent, type Result } from "@areaframe/base";
import * as Plot from "@observablehq/plot";
import type { FlatMap } from "../map/index.ts";
import { contenderNames, detailsOf, levelOf } from "../view/index.ts";
import { areaMap } from "./area-map.ts";
import { barPlot } from "./bars.ts";
import { componentsFigure } from "./components.ts";
import { amountAxis, colors, type Figure, percentTicks, rowLayout, shortLabel } from "./figure.ts";

const mostContenders = 40;

/** The figures of one variable's rows. */
export function evaluateFigures(result: Result, all: EvaluateRow[], map?: FlatMap): Figure[] {
  const [{ variable }] = all;
  const { recommended } = result.details;
  const hasAreas = all.some(({ area }) => area !== null);
  const rows = hasAreas ? all.filter(({ area }) => area !== null) : all;
  const nameOf = contenderNames(rows);
  const averages = detailsOf(result).averages?.filter((average) => average.variable === variable);
  const bars = (
    averages?.map((own) => ({ ...own, ...own.pooled, label: own.estimator })) ??
    rows.map((row) => ({ ...row, label: nameOf(row) }))
  )
    .map(({ label, cv, estimator }) => ({ label, value: cv, isMuted: estimator !== recommended }))
    .sort((a, b) => (a.value ?? Infinity) - (b.value ?? Infinity))
    .slice(0, mostContenders)
    .map((bar, i, sorted) => ({ ...bar, isMuted: i !== sorted.findIndex(({ isMuted }) => !isMuted) }));
  const lead = (key: "cv" | "coverage"): Map<string | null, number | null> =>
    new Map(rows.filter(({ estimator }) => estimator === recommended).map((row) => [row.area, row[key]]));
  return [
    {
      title: `How far each estimator of ${variable} errs${hasAreas ? ", over all the areas" : ""}`,
      caption: "Shorter is better. The recommended estimator is blue.",
      plot: barPlot(bars, "root MSE as a share of the truth", (cv) => formatPercent(cv)),
    },
    ...coverageFigure(
      result,
      rows,
      distinct(bars, ({ label }) => label),
      nameOf,
    ),
    ...(map
      ? areaMap(`Root MSE of ${recommended} over the truth`, map, lead("cv"), {
          scheme: "oranges",
          format: percentTicks,
        })
      : []),
    ...(map
      ? areaMap(`How often its intervals hold the truth`, map, lead("coverage"), {
          scheme: "ylgnbu",
          format: percentTicks,
        })
      : []),
    ...(hasAreas ? [] : componentsFigure(`Parts of the mean squared error of ${variable}`, rows, nameOf)),
  ];
}

export function coverageFigure(
  result: Result,
  rows: EvaluateRow[],
  names: string[],
  nameOf: (row: EvaluateRow) => string,
): Figure[] {
  const dots = rows.flatMap((row) => {
    const y = names.indexOf(nameOf(row));
    return row.coverage === null || y < 0 ? [] : { y, x: row.coverage, area: row.area };
  });
  if (dots.length === 0) return [];
  const level = Number(result.details.options.confidence ?? 0.95);
  // A narrow axis would make the noise of the simulation look like differences.
  const least = dots.reduce((lowest, { x }) => Math.min(lowest, x), Math.max(0, level - 0.15));
  const isByArea = dots[0].area !== null;
  return [
    {
      title: `How often the ${levelOf(result)} intervals hold the truth`,
      caption: `${isByArea ? "Each dot is an area. " : ""}Left of the dashed line, the intervals promise more than they keep.`,
      plot: {
        ...rowLayout(names, 56),
        x: { ...amountAxis("share of samples", percentTicks), domain: [least, 1] },
        marks: [
          Plot.ruleX([level], { strokeDasharray: "4 3" }),
          Plot.dot(dots, {
            x: "x",
            y: "y",
            fill: colors.main,
            fillOpacity: isByArea ? 0.45 : 1,
            r: 4,
            title: ({ area }) => area && shortLabel(area),
          }),
        ],
      },
    },
  ];
}
