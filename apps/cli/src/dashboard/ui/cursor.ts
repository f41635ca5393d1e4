import { formatNumber } from "@areaframe/base";
import { useRef, useState } from "react";
import type { Binding } from "./keys.ts";
import { type Line, marked } from "./line.ts";

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** The keys that move through a list, by a row, a page or all the way. */
export function movementKeys(action: string, page: number, move: (rows: number) => void): Binding[] {
  const steps: Record<string, number> = {
    up: -1,
    down: 1,
    pageUp: -page,
    pageDown: page,
    home: -Infinity,
    end: Infinity,
  };
  const run = (key: string): void => move(steps[key]);
  return [
    { on: ["up", "down"], hint: ["↑↓", action], run },
    { on: ["pageUp", "pageDown"], hint: ["pgup pgdn", "move by a page"], isMinor: true, run },
    { on: ["home", "end"], hint: ["home end", "go to the first or the last"], isMinor: true, run },
  ];
}

export interface Cursor<Item> {
  index: number;
  /** Nothing, if the list is empty. */
  item: Item | undefined;
  moveTo(index: number): void;
  keys: Binding[];
  /** The rows in sight. Only those are drawn, however long the list. */
  lines(draw: (item: Item) => Line): Line[];
}

/** A place in a list of which `height` rows are in sight. */
export function useCursor<Item>(items: readonly Item[], height: number, start = 0): Cursor<Item> {
  const [wanted, moveTo] = useState(start);
  const top = useRef(0);
  const index = clamp(wanted, 0, items.length - 1);
  top.current = clamp(clamp(top.current, index - height + 1, index), 0, items.length - height);
  const first = top.current;
  return {
    index,
    item: items[index],
    moveTo,
    keys: movementKeys("move", height, (rows) => moveTo(clamp(index + rows, 0, items.length - 1))),
    lines: (draw) =>
      items.slice(first, first + height).map((item, i) => marked(draw(item), first + i === index)),
  };
}

/** "3 of 40", for a list that is not all in sight. */
export function placeIn(count: number, index: number): string {
  return `${formatNumber(Math.min(count, index + 1))} of ${formatNumber(count)}`;
}
