import { type ReactElement, useState } from "react";
import { clamp, movementKeys } from "./cursor.ts";
import { dim, type Line } from "./line.ts";
import { Screen, type ScreenProps, useRoom } from "./screen.tsx";

interface PagerProps extends Omit<ScreenProps, "lines"> {
  draw(width: number): Line[];
}

/** Lines to read, which scroll if there are too many. */
export function Pager({ draw, keys = [], ...rest }: PagerProps): ReactElement {
  const { width, height } = useRoom();
  const [wanted, setTop] = useState(0);
  const lines = draw(width);
  if (lines.length <= height) return <Screen {...rest} keys={keys} lines={lines} />;
  const page = height - 1;
  const lowest = lines.length - page;
  const top = Math.min(wanted, lowest);
  const scrolling = movementKeys("scroll", page, (rows) => setTop(clamp(top + rows, 0, lowest)));
  const more = [dim(top < lowest ? "↓ more" : "")];
  return <Screen {...rest} keys={[...scrolling, ...keys]} lines={[...lines.slice(top, top + page), more]} />;
}
