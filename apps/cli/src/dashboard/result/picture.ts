/** Pictures in half-block cells: a character is two square pixels, one over the other. */
import type { Span } from "../ui/line.ts";

/** How a pixel looks in colour, and as a character where there is none. */
export interface Paint {
  color: string;
  shade: string;
  /** Where two pixels must share a character, the higher rank shows. */
  rank: number;
}

const blank: Span = { text: " " };

function cellOf(upper: Paint | undefined, lower: Paint | undefined, hasColor: boolean): Span {
  const either = upper && lower ? (lower.rank > upper.rank ? lower : upper) : (upper ?? lower);
  if (!either) return blank;
  if (!hasColor) return { text: either.shade };
  if (!upper || !lower) return { text: upper ? "▀" : "▄", color: either.color };
  return { text: upper === lower ? "█" : "▀", color: upper.color, background: lower.color };
}

/** The cells of a picture `width` characters by `height`, which is twice as many pixels high. */
export function halfBlocks(
  width: number,
  height: number,
  hasColor: boolean,
  paintAt: (x: number, y: number) => Paint | undefined,
): Span[][] {
  return Array.from({ length: height }, (_, row) =>
    Array.from({ length: width }, (_, x) => cellOf(paintAt(x, 2 * row), paintAt(x, 2 * row + 1), hasColor)),
  );
}

export function swatch({ color, shade }: Paint, hasColor: boolean): Span {
  return hasColor ? { text: "██", color } : { text: shade.repeat(2) };
}

const traits = ["color", "background", "bold", "dim", "inverse"] as const;

/** Cells with each run of one style made one span. */
export function joinSpans(cells: readonly Span[]): Span[] {
  const spans: Span[] = [];
  for (const cell of cells) {
    const last = spans[spans.length - 1];
    if (last && traits.every((trait) => last[trait] === cell[trait])) last.text += cell.text;
    else spans.push({ ...cell });
  }
  return spans;
}
