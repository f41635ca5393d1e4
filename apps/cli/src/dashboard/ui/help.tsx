import type { ReactElement } from "react";
import type { Controls } from "./keys.ts";
import { bold, colors, type Line, paragraph } from "./line.ts";
import { Pager } from "./pager.tsx";

const everywhere = [
  ["esc", "go back"],
  ["?", "show or close this help"],
  ["q", "quit, unless a text is being typed"],
  ["ctrl-c", "quit"],
];

function keyLine([key, action]: string[]): Line {
  return [{ text: `  ${key.padEnd(12)}`, color: colors.accent, bold: true }, action];
}

/** What a screen shows, and all of its keys. */
export function Help({ controls: { about, keys } }: { controls: Controls }): ReactElement {
  const own = keys.flatMap(({ hint }) => (hint ? [keyLine(hint)] : []));
  const draw = (width: number): Line[] => [
    ...(about ? [[], ...paragraph(about, width)] : []),
    ...(own.length ? [[], [bold("On this screen")], ...own] : []),
    [],
    [bold("Everywhere")],
    ...everywhere.map(keyLine),
  ];
  return <Pager title="Help" draw={draw} />;
}
