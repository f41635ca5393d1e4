import type { EstimateRow } from "@areaframe/base";
import { clamp } from "../ui/cursor.ts";

export type Interval = Pick<EstimateRow, "estimate" | "lower" | "upper">;
export type Extent = [least: number, most: number];

/** The least and the most of some values; 0 and 0 if there are none. */
export function extentOf(values: readonly (number | null | undefined)[]): Extent {
  const known = values.filter((value) => value != null);
  if (known.length === 0) return [0, 0];
  return [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
}

/** Which of `count` places a value falls in. */
export function placeOn([least, most]: Extent, count: number, value: number): number {
  const share = most > least ? (value - least) / (most - least) : 0.5;
  return clamp(Math.round(share * (count - 1)), 0, count - 1);
}

/** An estimate within its interval: ├──●──┤ */
export function intervalBar({ estimate, lower, upper }: Interval, extent: Extent, width: number): string {
  const cells = Array<string>(width).fill(" ");
  if (lower !== null && upper !== null) {
    const [from, to] = [lower, upper].map((value) => placeOn(extent, width, value));
    cells.fill("─", from, to);
    [cells[from], cells[to]] = ["├", "┤"];
  }
  if (estimate !== null) cells[placeOn(extent, width, estimate)] = "●";
  return cells.join("");
}

/** A bar as long as a value's size, to an eighth of a cell. A negative value's is shaded. */
export function sizeBar(value: number | null, largest: number, width: number): string {
  const eighths = value && largest ? Math.round((Math.abs(value) / largest) * width * 8) : 0;
  if (Number(value) < 0) return "░".repeat(Math.ceil(eighths / 8));
  return "█".repeat(Math.floor(eighths / 8)) + ["", ..."▏▎▍▌▋▊▉"][eighths % 8];
}

/** The two ends of a scale, `width` apart; nothing if they do not fit. */
export function scaleEnds(left: string, right: string, width: number): string {
  return left.length + right.length < width ? left + right.padStart(width - left.length) : "";
}
