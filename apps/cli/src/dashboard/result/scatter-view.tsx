import { countOf, formatFixed, formatNumber } from "@areaframe/base";
import { fit } from "@areaframe/report/text";
import type { Scatter, ShownDetails } from "@areaframe/report/view";
import { type ReactElement, useState } from "react";
import { bind } from "../ui/keys.ts";
import { colors, dim, type Line, type Span } from "../ui/line.ts";
import { Screen, useRoom } from "../ui/screen.tsx";
import { extentOf, placeOn, scaleEnds } from "./bars.ts";
import { joinSpans } from "./picture.ts";

const marks = {
  none: { text: " " },
  line: { text: "·", dim: true },
  one: { text: "•", color: colors.accent },
  several: { text: "●", color: colors.accent },
  outlier: { text: "×", color: colors.fault, bold: true },
} satisfies Record<string, Span>;

function plot({ points, line, auxiliary }: Scatter, room: number, height: number): Line[] {
  const across = extentOf([0, ...points.map(({ x }) => x)]);
  const up = extentOf([0, ...points.map(({ y }) => y)]);
  const [bottom, top] = up.map((end) => formatNumber(end, 3));
  const margin = Math.max(bottom.length, top.length) + 1;
  const width = Math.min(room - margin - 2, height * 4);
  const cells = Array.from({ length: height }, () => Array<Span>(width).fill(marks.none));
  for (let column = 0; line && column < width; column++) {
    const y = line.intercept + line.slope * (across[0] + ((across[1] - across[0]) * column) / (width - 1));
    if (y >= up[0] && y <= up[1]) cells[placeOn(up, height, y)][column] = marks.line;
  }
  for (const { x, y, outlier } of points) {
    const [row, column] = [cells[placeOn(up, height, y)], placeOn(across, width, x)];
    const isTaken = row[column] === marks.one || row[column] === marks.several;
    if (row[column] !== marks.outlier)
      row[column] = outlier ? marks.outlier : isTaken ? marks.several : marks.one;
  }
  const tick = (i: number): string => (i === 0 ? `${top} ┤` : i === height - 1 ? `${bottom} ┤` : "│");
  const indent = " ".repeat(margin);
  const [left, right] = across.map((end) => formatNumber(end, 3));
  return [
    ...cells.reverse().map((row, i) => [dim(tick(i).padStart(margin + 1)), ...joinSpans(row)]),
    [dim(`${indent}└${"─".repeat(width)}`)],
    [dim(`${indent} ${scaleEnds(left, right, width)}`)],
    [`${indent} ${fit(`${auxiliary} →`, width, "right")}`],
  ];
}

/** What was found on the ground against what the map shows, a mark for each surveyed segment. */
export function ScatterView({ fits }: { fits: NonNullable<ShownDetails["variables"]> }): ReactElement {
  const { width, height } = useRoom();
  const [shown, setShown] = useState(0);
  const { variable, rSquared, scatter } = fits[shown];
  const drawn = scatter.points.length < scatter.n ? `${formatNumber(scatter.points.length)} of ` : "";
  const fitted = rSquared === null ? "" : `, r² ${formatFixed(rSquared, 2)}`;
  const lines = [
    [
      { text: "The ground against the map", color: colors.accent, bold: true },
      `: ${drawn}${countOf(scatter.n, "segment")}${fitted}`,
    ],
    [`↑ ${variable} on the ground`],
    ...plot(scatter, width, height - 6),
    [
      marks.one,
      " a segment  ",
      marks.several,
      " several  ",
      marks.outlier,
      " an outlier, which was kept  ",
      marks.line,
      " the fitted line",
    ],
  ];
  const keys = fits.length > 1 ? [bind("v", "next variable", () => setShown((shown + 1) % fits.length))] : [];
  const about = "The closer the segments lie to the line, the more the map helps the estimates.";
  return <Screen {...{ lines, keys, about }} />;
}
