import { groupBy, type Result } from "@areaframe/base";
import * as Plot from "@observablehq/plot";
import type { FrameResult } from "../view/frame-tables.ts";
import { colors, type Figure, fullWidth, shortLabel } from "./figure.ts";

type Segment = FrameResult["rows"][number];
type Point = [number, number];

/** A larger grid is drawn with one square for each block of them. */
const mostAcross = 280;
const mostLabelled = 40;
const mostHeight = 640;
/** Paul Tol's muted palette, for strata that have no order. */
const palette = [
  "#88ccee",
  "#ddcc77",
  "#44aa99",
  "#cc6677",
  "#332288",
  "#117733",
  "#aa4499",
  "#999933",
  "#882255",
];

/** A rare crop's few segments must stand out from all of those. */
const ownColors = ["#ee3377", "#ee7733", "#0077bb", "#000000"];

/** The segment to draw at each place, with an empty border all round. */
function pictureOf({ rows, details: { grid } }: FrameResult, step: number): (Segment | undefined)[][] {
  const [height, width] = [grid.rows, grid.cols].map((count) => Math.ceil(count / step) + 2);
  const picture = Array.from({ length: height }, () => new Array<Segment | undefined>(width).fill(undefined));
  for (const segment of rows)
    picture[Math.ceil(segment.row / step)][Math.ceil(segment.col / step)] ??= segment;
  // A square whose pieces all joined their neighbours is no gap in the land.
  return picture.map((line, y) =>
    line.map((own, x) => {
      if (own) return own;
      const [west, east, north, south] = [line[x - 1], line[x + 1], picture[y - 1]?.[x], picture[y + 1]?.[x]];
      return (east && west) ?? (south && north);
    }),
  );
}

/** A rectangle for each run of a stratum in a row, and a line wherever the area changes. */
function shapesOf(picture: (Segment | undefined)[][]): {
  runs: Map<string | null, Point[][][]>;
  borders: Point[][];
} {
  const runs = new Map<string | null, Point[][][]>();
  const borders: Point[][] = [];
  for (let y = 1; y < picture.length; y++) {
    const line = picture[y];
    for (let x = 1, start = 0; x < line.length; x++) {
      if (line[x]?.area !== line[x - 1]?.area)
        borders.push([
          [x, y],
          [x, y + 1],
        ]);
      if (line[x]?.area !== picture[y - 1][x]?.area)
        borders.push([
          [x, y],
          [x + 1, y],
        ]);
      const stratum = line[start]?.stratum;
      if (line[x]?.stratum === stratum) continue;
      if (stratum !== undefined) {
        if (!runs.has(stratum)) runs.set(stratum, []);
        runs.get(stratum)?.push([
          [
            [start, y],
            [x, y],
            [x, y + 1],
            [start, y + 1],
            [start, y],
          ],
        ]);
      }
      start = x;
    }
  }
  return { runs, borders };
}

function colorsOf({ details: { stratumMeanings, options } }: FrameResult): Map<string | null, string> {
  const steps = [options.breaks ?? []].flat().length;
  const ramp = Plot.scale({
    color: { type: "linear", scheme: "ylgn", domain: [1 - steps / 5, 1 + 1.15 * steps] },
  });
  return new Map(
    stratumMeanings.map(({ stratum, meaning, isOwn }, h) => {
      if (steps && Number(stratum)) return [stratum, ramp.apply(Number(stratum))];
      if (isOwn) return [stratum, ownColors[(stratumMeanings.length - 1 - h) % ownColors.length]];
      return [stratum, meaning ? colors.muted : palette[h % palette.length]];
    }),
  );
}

/** The strata on the frame's own grid. */
export function frameFigures(result: Result): Figure[] {
  const frame = result as unknown as FrameResult;
  const { grid, stratumMeanings, stratifiedBy } = frame.details;
  const step = Math.ceil(Math.max(grid.rows, grid.cols) / mostAcross);
  const picture = pictureOf(frame, step);
  const { runs, borders } = shapesOf(picture);
  const colorOf = colorsOf(frame);
  const areas = Array.from(
    groupBy(frame.rows, (row) => row.area),
    ([name, own]) => {
      const middle = (key: "row" | "col"): number =>
        own.reduce((total, row) => total + row[key] - 0.5, 0) / own.length / step + 1;
      return { name, x: middle("col"), y: middle("row") };
    },
  );
  const outline = { type: "MultiLineString" as const, coordinates: borders };
  const key = stratumMeanings.map(({ stratum, meaning }) => ({
    color: colorOf.get(stratum) as string,
    label: `${shortLabel(stratum)}${meaning ? `: ${shortLabel(meaning, 60)}` : ""}`,
  }));
  const isNamed = key.length <= palette.length + 1 || frame.details.options.breaks !== undefined;
  const drawn =
    step > 1
      ? `One segment is drawn for each ${step} × ${step} squares.`
      : "Each segment is drawn as its square.";
  return [
    {
      title: key.length
        ? `The frame's strata${stratifiedBy ? `, by ${stratifiedBy}` : ""}`
        : "The frame's areas",
      caption: `${drawn} Dark lines part the areas.${isNamed ? "" : " The strata are too many for a colour each."}`,
      key: isNamed ? key : [],
      plot: {
        height: Math.max(160, Math.min(mostHeight, (fullWidth * picture.length) / picture[0].length)),
        projection: { type: "identity", domain: outline, inset: 4 },
        marks: [
          ...Array.from(runs, ([stratum, coordinates]) =>
            Plot.geo(
              { type: "MultiPolygon", coordinates },
              { fill: colorOf.get(stratum) ?? palette[0], shapeRendering: "crispEdges" },
            ),
          ),
          Plot.geo(outline, {
            stroke: colors.ink,
            strokeWidth: areas.length > 300 ? 0.4 : 1,
            strokeLinecap: "square",
          }),
          areas.length <= mostLabelled
            ? Plot.text(areas, {
                x: "x",
                y: "y",
                text: ({ name }) => shortLabel(name, 14),
                fontSize: 11,
                fill: colors.ink,
                stroke: "white",
                strokeWidth: 3,
              })
            : null,
        ],
      },
    },
  ];
}
