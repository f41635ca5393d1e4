import { formatNumber, type Result } from "@areaframe/base";
import * as Plot from "@observablehq/plot";
import { detailsOf, type GridUnit } from "../view/index.ts";
import { colors, type Figure } from "./figure.ts";

const mostUnits = 20_000;
const kinds = [
  { color: colors.main, label: "in a network", holds: (unit: GridUnit): boolean => unit.network !== null },
  { color: "#ffffff", label: "still to visit", holds: (unit: GridUnit): boolean => unit.value === null },
  { color: colors.second, label: "edge unit", holds: (unit: GridUnit): boolean => unit.edge },
  { color: "#c3c9d1", label: "does not meet the condition", holds: (): boolean => true },
];

/** The sampled units of an adaptive sample on their grid; nothing if it has none. */
export function adaptiveGrid(result: Result): Figure[] {
  const { grid, units = [] } = detailsOf(result);
  if (!grid || units.length === 0 || units.length > mostUnits || units[0].row === null) return [];
  const side = Math.min(36, 700 / grid.cols, 700 / grid.rows);
  const kindOf = (unit: GridUnit): (typeof kinds)[number] =>
    kinds.find(({ holds }) => holds(unit)) ?? kinds[3];
  // On a fine grid a unit is drawn larger than life, or it would not be seen.
  const reach = Math.max(0.5, 1.5 / side);
  const edges =
    (key: "row" | "col", sign: number) =>
    (unit: GridUnit): number =>
      Number(unit[key]) + sign * reach;
  const axis = {
    labelArrow: "none",
    labelAnchor: "center",
    tickFormat: (at: number) => (Number.isInteger(at) ? formatNumber(at) : ""),
  } as const;
  const hasValues = side >= 20;
  return [
    {
      title: "The sample on its grid",
      caption: `Initial units have a dark outline.${hasValues ? " Numbers are the values observed." : ""}`,
      key: kinds.filter((kind) => units.some((unit) => kindOf(unit) === kind)),
      plot: {
        width: Math.max(60, side * grid.cols) + 70,
        height: Math.max(30, side * grid.rows) + 56,
        marginLeft: 54,
        marginRight: 16,
        marginTop: 12,
        marginBottom: 44,
        x: { ...axis, label: "column", domain: [0.5, grid.cols + 0.5] },
        y: { ...axis, label: "row", domain: [grid.rows + 0.5, 0.5] },
        color: { type: "identity" },
        marks: [
          Plot.frame({ fill: "#f6f7f9", stroke: colors.muted }),
          Plot.rect(
            units.toSorted((a, b) => Number(a.initial) - Number(b.initial)),
            {
              x1: edges("col", -1),
              x2: edges("col", 1),
              y1: edges("row", -1),
              y2: edges("row", 1),
              fill: (unit: GridUnit) => kindOf(unit).color,
              stroke: ({ initial, value }: GridUnit) =>
                initial ? colors.ink : value === null ? colors.muted : "white",
              strokeWidth: ({ initial }: GridUnit) => Math.min(side / 8, initial ? 2 : 1),
            },
          ),
          hasValues
            ? Plot.text(
                units.filter(({ value }) => value !== null),
                {
                  x: "col",
                  y: "row",
                  text: ({ value }: GridUnit) => formatNumber(value, 2),
                  fill: ({ network }: GridUnit) => (network === null ? colors.ink : "white"),
                  fontSize: 10,
                },
              )
            : null,
        ],
      },
    },
  ];
}
