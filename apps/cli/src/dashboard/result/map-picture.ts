import { printable } from "@areaframe/base";
import type { FlatMap } from "@areaframe/report/map";
import { widthOf } from "@areaframe/report/text";
import { clamp } from "../ui/cursor.ts";
import type { Line, Span } from "../ui/line.ts";
import { extentOf } from "./bars.ts";
import { halfBlocks, joinSpans, type Paint } from "./picture.ts";

/** Five steps of viridis, whose order survives colour blindness, from the least to the most. */
export const ramp: Paint[] = [
  { color: "#46327e", shade: "·", rank: 1 },
  { color: "#31688e", shade: "░", rank: 1 },
  { color: "#21918c", shade: "▒", rank: 1 },
  { color: "#5ec962", shade: "▓", rank: 1 },
  { color: "#fde725", shade: "█", rank: 1 },
];
export const noValuePaint: Paint = { color: "#808080", shade: "?", rank: 1 };
export const cursorPaint: Paint = { color: "#ff5f87", shade: "#", rank: 2 };

/** With fewer pixels than this to an area, borders would hide the colours. */
const pixelsForBorders = 70;

/** Places to try for a name, in cells from the middle of its area, the nearest first. */
const steps = [0, -1, 1, -2, 2, -3, 3, -4, 4];
const nudges = steps.flatMap((down) => steps.map((across) => [across, down]));

type Point = [number, number];

/** The middle of the box around an outline. */
export function centreOf({ rings }: FlatMap["outlines"][number]): Point {
  const points = rings.flat();
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => extentOf(points.map((point) => point[axis])));
  return [(left + right) / 2, (top + bottom) / 2];
}

export interface AreaRaster {
  width: number;
  /** In pixels, two to a line. */
  height: number;
  /** The outline that holds each pixel's centre, or -1. */
  areas: Int32Array;
  /** The pixel in the middle of each outline. */
  centres: Point[];
}

/** Outlines are simplified one by one, which leaves slivers between neighbours. Each goes to one of the two. */
function closeSlivers(areas: Int32Array, width: number): void {
  const drawn = areas.slice();
  const divides = (before: number, after: number): boolean => before >= 0 && after >= 0 && before !== after;
  for (let at = 0; at < areas.length; at++) {
    if (drawn[at] >= 0) continue;
    const isInner = at % width > 0 && at % width < width - 1;
    if (isInner && divides(drawn[at - 1], drawn[at + 1])) areas[at] = drawn[at - 1];
    else if (divides(drawn[at - width], drawn[at + width])) areas[at] = drawn[at - width];
  }
}

/** Fills the outlines by the even-odd rule. With a `zoom` above 1, it shows the part around `focus`. */
export function rasterize(
  map: FlatMap,
  width: number,
  height: number,
  zoom: number,
  focus: Point,
): AreaRaster {
  const scale = zoom * Math.min(width / (map.width || 1), height / (map.height || 1));
  const shift = (room: number, size: number, at: number): number =>
    size * scale <= room ? (room - size * scale) / 2 : clamp(room / 2 - at * scale, room - size * scale, 0);
  const [left, top] = [shift(width, map.width, focus[0]), shift(height, map.height, focus[1])];
  const place = ([x, y]: Point): Point => [left + x * scale, top + y * scale];
  const areas = new Int32Array(width * height).fill(-1);
  map.outlines.forEach(({ rings }, area) => {
    const crossings: number[][] = [];
    for (const ring of rings.map((points) => points.map(place))) {
      ring.forEach(([x1, y1], i) => {
        const [x2, y2] = ring[(i + 1) % ring.length];
        const end = Math.min(height, Math.round(Math.max(y1, y2)));
        for (let y = Math.max(0, Math.round(Math.min(y1, y2))); y < end; y++) {
          crossings[y] ??= [];
          crossings[y].push(clamp(Math.round(x1 + ((y + 0.5 - y1) * (x2 - x1)) / (y2 - y1)), 0, width));
        }
      });
    }
    crossings.forEach((xs, y) => {
      xs.sort((a, b) => a - b);
      for (let i = 0; i < xs.length; i += 2) areas.fill(area, y * width + xs[i], y * width + xs[i + 1]);
    });
  });
  closeSlivers(areas, width);
  const centres = map.outlines.map((outline) => place(centreOf(outline)).map(Math.floor) as Point);
  return { width, height, areas, centres };
}

/** The areas in their paints, named where a name fits, with a ring around the `current` one. */
export function drawMap(
  raster: AreaRaster,
  names: string[],
  paints: Paint[],
  current: number,
  hasColor: boolean,
): Line[] {
  const { width, height, areas, centres } = raster;
  const areaAt = (x: number, y: number): number =>
    x < 0 || y < 0 || x >= width || y >= height ? -1 : areas[y * width + x];
  const filled = areas.filter((area) => area >= 0);
  const inSight = new Set(filled);
  const pixelsPerArea = filled.length / inSight.size;
  const hasBorders = pixelsPerArea >= pixelsForBorders;
  // An area may be too small to hold the centre of any pixel.
  const isCurrent = (x: number, y: number): boolean =>
    inSight.has(current)
      ? areaAt(x, y) === current
      : x === centres[current]?.[0] && y === centres[current][1];
  const paintAt = (x: number, y: number): Paint | undefined => {
    const area = areaAt(x, y);
    if (current >= 0 && !isCurrent(x, y)) {
      if (isCurrent(x - 1, y) || isCurrent(x + 1, y) || isCurrent(x, y - 1) || isCurrent(x, y + 1))
        return cursorPaint;
    }
    const differs = (other: number): boolean => other >= 0 && other !== area && area !== current;
    return hasBorders && (differs(areaAt(x + 1, y)) || differs(areaAt(x, y + 1))) ? undefined : paints[area];
  };
  const cells = halfBlocks(width, height / 2, hasColor, paintAt);

  for (const area of inSight) {
    const name = [...printable(names[area])];
    if (pixelsPerArea < 3 * name.length || widthOf(name.join("")) !== name.length) continue;
    const isOwn = (x: number, y: number): boolean => areaAt(x, y) === area && paintAt(x, y) === paints[area];
    const [left, middle] = [centres[area][0] - Math.floor(name.length / 2), Math.floor(centres[area][1] / 2)];
    // Where no border does, one cell more keeps it apart from the next name.
    const needed = hasBorders ? name : [...name, " "];
    const place = nudges
      .map(([across, down]) => [left + across, middle + down])
      .find(([x, row]) => needed.every((_, i) => isOwn(x + i, 2 * row) && isOwn(x + i, 2 * row + 1)));
    if (!place) continue;
    const color = ramp.slice(0, 2).includes(paints[area]) ? "#ffffff" : "#000000";
    const letters = name.map((text): Span => ({ text, color, background: paints[area].color }));
    cells[place[1]].splice(place[0], name.length, ...letters);
  }
  return cells.map(joinSpans);
}
