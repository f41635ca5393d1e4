import { fit, widthOf } from "@areaframe/report/text";
import { Box, Text } from "ink";
import { createContext, type ReactElement, useContext, useLayoutEffect } from "react";
import { PlaceContext, useSession } from "../session.ts";
import type { Binding, Controls } from "./keys.ts";
import { colors, dim, type Line, padded, paragraph, styled } from "./line.ts";

/** What a screen with several views adds to each: its title, the line of tabs, and the keys that they share. */
export const TabsContext = createContext<{ title: string; tabs: Line; keys: Binding[] } | undefined>(
  undefined,
);

/** The room for a screen's own lines. */
export function useRoom(): { width: number; height: number } {
  const { width, height } = useSession();
  return { width, height: height - (useContext(TabsContext) ? 1 : 0) };
}

type Hint = NonNullable<Binding["hint"]>;

function hintsOf(keys: Binding[]): Hint[] {
  return keys.flatMap(({ hint, isMinor }) => (hint && !isMinor ? [hint] : []));
}

/** As many hints as fit, and always the `last` ones. */
function hintLines(hints: Hint[], last: Hint[], width: number, count: number): Line[] {
  const lines: Line[] = [];
  let used = width;
  for (const [key, action] of [...hints, ...last]) {
    const length = widthOf(`${key} ${action}`);
    if (used + length > width) used = 0;
    const hint = [{ text: key, color: colors.accent, bold: true }, dim(` ${action}`)];
    lines.push(used === 0 ? hint : [...(lines.pop() ?? []), "  ", ...hint]);
    used += length + 2;
  }
  if (lines.length > count && hints.length) return hintLines(hints.slice(0, -1), last, width, count);
  return [...padded([], count - lines.length), ...lines];
}

export interface ScreenProps extends Partial<Controls> {
  title?: string;
  lines: readonly Line[];
}

/** A title, some lines and the keys. It is drawn, and takes keys, only while it is on top. */
export function Screen({ title, lines, keys = [], onType, about }: ScreenProps): ReactElement | null {
  const { width, colorDepth, keyLines, notice, takeKeys, isBehind } = useSession();
  const { depth, isShown } = useContext(PlaceContext);
  const shared = useContext(TabsContext);
  const { height } = useRoom();
  const sharedKeys = shared && !onType ? shared.keys : [];
  const bindings = [...keys, ...sharedKeys];
  useLayoutEffect(() => {
    if (isShown) takeKeys({ keys: bindings, onType, about });
  });
  if (!isShown || isBehind) return null;

  const last: Hint[] = [
    ["?", "help"],
    [onType ? "ctrl-c" : "q", "quit"],
  ];
  if (depth > 0 && !bindings.some(({ on }) => on.includes("escape"))) last.unshift(["esc", "back"]);
  const noticeStyle = { color: notice?.isFault ? colors.fault : colors.good, bold: true };
  const noticeLines = notice ? [[], ...paragraph(notice.text, width, noticeStyle, height - 4)] : [];
  const frame: Line[] = [
    [
      { text: " areaframe ", inverse: true, bold: true, color: colors.accent },
      { text: ` ${fit(title ?? shared?.title ?? "", width - 12).trimEnd()}`, bold: true },
    ],
    ...(shared ? [shared.tabs] : []),
    ...padded(lines, height - noticeLines.length),
    ...noticeLines,
    ...hintLines(hintsOf(keys), [...hintsOf(sharedKeys), ...last], width, keyLines),
  ];
  return (
    <Box flexDirection="column" width={width}>
      {frame.map((line, row) => (
        <Text key={row} wrap="truncate-end">
          {styled(line, colorDepth) || " "}
        </Text>
      ))}
    </Box>
  );
}
