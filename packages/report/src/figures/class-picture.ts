import { classLabel, type Result } from "@areaframe/base";
import type { OverlayDetails } from "@areaframe/jobs/overlay/results";
import * as Plot from "@observablehq/plot";
import { colors, type Figure, shortLabel } from "./figure.ts";

const mostInKey = 16;
const longestSide = 600;
const margin = 1;

/** The small picture of a map that a job made; nothing if it made none. */
export function classPicture(result: Result): Figure[] {
  const { picture, classes = [] } = result.details as Partial<OverlayDetails>;
  if (!picture?.width || picture.rows.length === 0) return [];
  const { width, rows } = picture;
  const outlines = new Map<string, { path: string; dots: number }>();
  for (const [y, row] of rows.entries()) {
    let x = 0;
    for (const [value, times = 1] of row.split(" ").map((run) => run.split("*"))) {
      const { path = "", dots = 0 } = outlines.get(value) ?? {};
      const length = Number(times);
      outlines.set(value, { path: `${path}M${x} ${y}h${length}v1h-${length}z`, dots: dots + length });
      x += length;
    }
  }
  // A saved result may have been edited, and its colours go into a style.
  const all = classes.map((own) => ({
    ...own,
    color: /^#[\da-f]{6}$/i.test(own.color) ? own.color : colors.muted,
    ...outlines.get(own.class),
  }));
  const listed = new Set(all.toSorted((a, b) => (b.dots ?? 0) - (a.dots ?? 0)).slice(0, mostInKey));
  const scale = Math.max(1, Math.round(longestSide / Math.max(width, rows.length)));
  const draw: Plot.RenderFunction = (_index, _scales, _values, _dimensions, { document }) => {
    const element = (name: string, attributes: Record<string, string>): SVGElement => {
      const made = document.createElementNS("http://www.w3.org/2000/svg", name);
      for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
      return made;
    };
    const group = element("g", {
      transform: `translate(${margin} ${margin}) scale(${scale})`,
      "shape-rendering": "crispEdges",
    });
    for (const { path, color } of all) if (path) group.append(element("path", { d: path, fill: color }));
    return group;
  };
  return [
    {
      title: "The map",
      caption: `A sample of its pixels, so small patches may not show. White is no data.${all.length > mostInKey ? ` The key has the ${mostInKey} commonest of ${all.length} classes.` : ""}`,
      key: all
        .filter((own) => listed.has(own))
        .map((own) => ({ color: own.color, label: shortLabel(classLabel(own.class, own.name), 50) })),
      plot: {
        width: scale * width + 2 * margin,
        height: scale * rows.length + 2 * margin,
        margin,
        marks: [draw, Plot.frame({ stroke: colors.muted })],
      },
    },
  ];
}
