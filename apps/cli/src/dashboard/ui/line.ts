/** Lines of styled text. Whatever is drawn goes through `styled`, so users' text stays text. */
import { printable } from "@areaframe/base";
import { widthOf, wrap } from "@areaframe/report/text";
import { Chalk } from "chalk";

export interface Style {
  /** As #rrggbb. */
  color?: string;
  background?: string;
  bold?: boolean;
  dim?: boolean;
  inverse?: boolean;
}

export interface Span extends Style {
  text: string;
}

export type Line = readonly (Span | string)[];

/** Okabe and Ito's colours, which most colour-blind readers tell apart, on a dark or a light ground. */
export const colors = { accent: "#3d9bd6", caution: "#e69f00", fault: "#d55e00", good: "#009e73" };

const chalks = { some: new Chalk({ level: 2 }), all: new Chalk({ level: 3 }) };

export function styled(line: Line, colorDepth: number): string {
  const pieces = line.map((span) => {
    if (typeof span === "string") return printable(span);
    let paint = colorDepth >= 24 ? chalks.all : chalks.some;
    if (span.color && colorDepth >= 8) paint = paint.hex(span.color);
    if (span.background && colorDepth >= 8) paint = paint.bgHex(span.background);
    for (const effect of ["bold", "dim", "inverse"] as const) if (span[effect]) paint = paint[effect];
    return paint(printable(span.text));
  });
  return pieces.join("");
}

export function bold(text: string): Span {
  return { text, bold: true };
}

export function dim(text: string): Span {
  return { text, dim: true };
}

/** Printable text cut into pieces that fit. */
export function piecesOf(text: string, width: number): string[] {
  if (widthOf(text) <= width) return [text];
  const pieces = [""];
  for (const character of text) {
    if (widthOf(pieces[pieces.length - 1] + character) > width) pieces.push("");
    pieces[pieces.length - 1] += character;
  }
  return pieces;
}

/** Text on one line, which ends with an ellipsis if there is more. */
export function cutEnd(text: string, width: number): string {
  const whole = printable(text);
  return widthOf(whole) <= width ? whole : `${piecesOf(whole.slice(0, 4 * width), width - 1)[0]}…`;
}

/** Text broken into lines, with even a long path kept whole. Beyond `most` lines, it ends with an ellipsis. */
export function paragraph(text: string, width: number, style: Style = {}, most = Infinity): Line[] {
  const lines = wrap(text, width).flatMap((line) => piecesOf(line, width));
  if (lines.length > most) lines.splice(most - 1, Infinity, `${piecesOf(lines[most - 1], width - 2)[0]} …`);
  return lines.map((line) => [{ ...style, text: line }]);
}

/** Exactly `height` lines. */
export function padded(lines: readonly Line[], height: number): Line[] {
  return Array.from({ length: height }, (_, i) => lines[i] ?? []);
}

/** A row of a list, marked if the cursor is on it. */
export function marked(line: Line, isCurrent: boolean): Line {
  if (!isCurrent) return ["  ", ...line];
  const spans = line.map((span) => (typeof span === "string" ? { text: span } : span));
  return [
    { text: "› ", color: colors.accent, bold: true },
    ...spans.map(({ text }) => ({ text, inverse: true })),
  ];
}

/** Two blocks side by side. Each line on the left is `width` wide, or missing. */
export function beside(left: readonly Line[], width: number, right: readonly Line[]): Line[] {
  return Array.from({ length: Math.max(left.length, right.length) }, (_, i) => [
    ...(left[i] ?? [" ".repeat(width)]),
    "  ",
    ...(right[i] ?? []),
  ]);
}
