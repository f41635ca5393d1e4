import { countOf, formatNumber, type Result } from "@areaframe/base";
import { detailsOf, type GridUnit } from "@areaframe/report/view";
import { type ReactElement, useMemo, useState } from "react";
import { useSession } from "../session.ts";
import { clamp } from "../ui/cursor.ts";
import { type Binding, bind } from "../ui/keys.ts";
import { beside, colors, dim, type Line, type Span } from "../ui/line.ts";
import { Screen, useRoom } from "../ui/screen.tsx";
import { extentOf } from "./bars.ts";
import { halfBlocks, joinSpans, type Paint, swatch } from "./picture.ts";

interface Kind extends Paint {
  label: string;
  holds(unit: GridUnit): boolean;
}

const kinds: Kind[] = [
  { label: "still to visit", color: "#cc79a7", shade: "?", rank: 4, holds: ({ value }) => value === null },
  {
    label: "in a network",
    color: colors.accent,
    shade: "█",
    rank: 3,
    holds: ({ network }) => network !== null,
  },
  { label: "edge unit", color: colors.caution, shade: "▒", rank: 2, holds: ({ edge }) => edge },
  { label: "other sampled unit", color: "#b2b2b2", shade: "o", rank: 1, holds: () => true },
];
const unsampled: Paint = { color: "#444444", shade: "·", rank: 0 };
const panelWidth = 22;
const margin = 5;
const about =
  "Each initial unit that meets the condition brings in its neighbours, and so its whole network. The edge units around a network were visited but do not meet the condition. The close-up gives each unit's value, with a star on the initial units.";

function kindOfUnit(unit: GridUnit): Kind {
  return kinds.find(({ holds }) => holds(unit)) as Kind;
}

type Size = { rows: number; cols: number };

/** The whole grid, with several pixels to a unit, or several units to a pixel, as the room allows. */
function overview(
  grid: Size,
  units: GridUnit[],
  room: Size,
  hasColor: boolean,
): { lines: Line[]; width: number; isCoarse: boolean } {
  const most = Math.min(room.cols / grid.cols, (2 * room.rows) / grid.rows, 4);
  const scale = most >= 1 ? Math.floor(most) : most;
  const [width, height] = [grid.cols, grid.rows].map((count) => Math.max(1, Math.floor(count * scale)));
  const pixels = Array<Paint>(width * height).fill(unsampled);
  for (const unit of units) {
    const kind = kindOfUnit(unit);
    const [left, top] = [unit.col, unit.row].map((at) => Math.floor((Number(at) - 1) * scale));
    for (let y = top; y < top + Math.ceil(scale); y++) {
      for (let x = left; x < left + Math.ceil(scale); x++) {
        const at = clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1);
        if (kind.rank > pixels[at].rank) pixels[at] = kind;
      }
    }
  }
  const lines = halfBlocks(width, Math.ceil(height / 2), hasColor, (x, y) => pixels[y * width + x]).map(
    joinSpans,
  );
  return { lines, width, isCoarse: scale < 1 || (!hasColor && scale % 2 === 1) };
}

/** A unit in four characters: its kind's shade where there is no colour, its value, and a star if it is initial. */
function closeUpCell(unit: GridUnit | undefined, hasColor: boolean): Span {
  if (!unit) return dim("  · ");
  const { color, shade } = kindOfUnit(unit);
  const value = unit.value === null ? "?" : formatNumber(unit.value, 1);
  const text = `${(value.length > 3 ? "…" : value).padStart(3, hasColor || shade === "o" ? " " : shade)}${unit.initial ? "*" : " "}`;
  return { text, color: "#000000", background: color };
}

/** An adaptive sample on its grid. */
export function GridView({ result }: { result: Result }): ReactElement {
  const { hasColor } = useSession();
  const { width, height } = useRoom();
  const { units = [], networks = [] } = detailsOf(result);
  const grid = detailsOf(result).grid as Size;
  const byPlace = useMemo(() => new Map(units.map((unit) => [`${unit.row},${unit.col}`, unit])), [units]);
  const room = { rows: height - 3, cols: width - panelWidth - 2 };
  const sight = {
    rows: Math.min(grid.rows, room.rows - 1),
    cols: Math.min(grid.cols, Math.floor((room.cols - margin) / 4)),
  };
  const [isClose, setIsClose] = useState(sight.rows === grid.rows && sight.cols === grid.cols);
  const [corner, setCorner] = useState({ row: 1, col: 1 });
  const [turn, setTurn] = useState(-1);
  const top = clamp(corner.row, 1, grid.rows - sight.rows + 1);
  const left = clamp(corner.col, 1, grid.cols - sight.cols + 1);

  const closeUp = (): ReturnType<typeof overview> => {
    const cols = Array.from({ length: sight.cols }, (_, i) => left + i);
    const rows = Array.from({ length: sight.rows }, (_, i) => [
      dim(`${top + i} `.padStart(margin)),
      ...joinSpans(cols.map((col) => closeUpCell(byPlace.get(`${top + i},${col}`), hasColor))),
    ]);
    const ruler = [dim(" ".repeat(margin) + cols.map((col) => `${col % 1000} `.padStart(4)).join(""))];
    return { lines: [ruler, ...rows], width: margin + 4 * sight.cols, isCoarse: false };
  };
  const picture = isClose ? closeUp() : overview(grid, units, room, hasColor);
  const key: Line[] = [
    ...kinds
      .filter((kind) => units.some((unit) => kindOfUnit(unit) === kind))
      .map((kind) => [swatch(kind, hasColor), ` ${kind.label}`]),
    [isClose ? dim(" ·") : swatch(unsampled, hasColor), " not sampled"],
    [isClose ? " * initial unit" : ""],
  ];
  const network = networks[turn];
  const status = network
    ? `Network ${network.network}: ${countOf(network.size, "unit")}, ${network.initialUnits} initial, total ${formatNumber(network.total)}`
    : picture.isCoarse
      ? "Here a mark may stand for several units. Press z to see each."
      : "";
  const counts = `${countOf(units.length, "unit")}, ${formatNumber(units.filter(({ initial }) => initial).length)} initial, ${countOf(networks.length, "network")}`;
  const lines = [
    [
      { text: `The sample on its ${grid.rows}×${grid.cols} grid`, color: colors.accent, bold: true },
      `: ${counts}`,
    ],
    [],
    ...beside(picture.lines, picture.width, key),
    [status],
  ];

  const pan = (arrow: string): void => {
    const step = (less: string, more: string, span: number): number =>
      (Number(arrow === more) - Number(arrow === less)) * Math.ceil(span / 4);
    setCorner({ row: top + step("up", "down", sight.rows), col: left + step("left", "right", sight.cols) });
    setTurn(-1);
  };
  const nextNetwork = (): void => {
    const next = (turn + 1) % networks.length;
    const own = units.filter((unit) => unit.network === networks[next].network);
    const middle = (axis: "row" | "col", span: number): number => {
      const [least, most] = extentOf(own.map((unit) => unit[axis]));
      return Math.round((least + most - span + 1) / 2);
    };
    setCorner({ row: middle("row", sight.rows), col: middle("col", sight.cols) });
    setIsClose(true);
    setTurn(next);
  };
  const keys: Binding[] = [bind("z", isClose ? "whole grid" : "close-up", () => setIsClose(!isClose))];
  if (isClose) keys.push({ on: ["up", "down", "left", "right"], hint: ["←↑↓→", "move"], run: pan });
  if (networks.length) keys.push(bind("n", "next network", nextNetwork));
  return <Screen {...{ about, lines, keys }} />;
}
