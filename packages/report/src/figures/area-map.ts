import { printable } from "@areaframe/base";
import * as Plot from "@observablehq/plot";
import type { FlatMap } from "../map/index.ts";
import { colors, type Figure, fullWidth, halfWidth, shortLabel } from "./figure.ts";

const mostLabelled = 30;

/** Areas shaded by a value, in about five round steps of a scheme that runs from light to dark, or with "brbg" out from zero. */
export function areaMap(
  title: string,
  { outlines, width, height }: FlatMap,
  values: Map<string | null, number | null>,
  { scheme, format }: { scheme: "ylgnbu" | "oranges" | "brbg"; format: (value: number) => string },
): Figure[] {
  const features = outlines.map(({ area, rings }) => ({
    type: "Feature" as const,
    properties: { area, value: values.get(area) ?? null },
    geometry: { type: "Polygon" as const, coordinates: rings },
  }));
  const known = features.flatMap(({ properties }) => properties.value ?? []).sort((a, b) => a - b);
  if (known.length === 0) return [];
  // Among many areas a few extreme ones would take most of the steps.
  const trim = Math.floor(known.length * 0.02);
  const ends = [known[trim], known[known.length - 1 - trim]];
  const reach = Math.max(...ends.map(Math.abs)) || 1;
  const [least, most] = scheme === "brbg" ? [-reach, reach] : ends;
  const scale = Plot.scale({
    color: { type: "quantize", n: 5, domain: [least, most > least ? most : least + 1], scheme },
  });
  const [steps, shades] = [[...(scale.domain ?? [])] as number[], [...(scale.range ?? [])] as string[]];
  const key = shades.map((color, i) => ({
    color,
    label:
      i === 0
        ? `under ${format(steps[0] ?? most)}`
        : i < steps.length
          ? `${format(steps[i - 1])} to ${format(steps[i])}`
          : `${format(steps[i - 1])} or more`,
  }));
  if (known.length < features.length) key.push({ color: colors.none, label: "no value" });
  type Shape = (typeof features)[number];
  const across = features.length > 300 ? fullWidth : halfWidth;
  const plot: Plot.PlotOptions = {
    width: across,
    height: Math.max(160, Math.min(560, (across * height) / width)),
    projection: { type: "identity", domain: { type: "FeatureCollection", features }, inset: 4 },
    color: { type: "identity" },
    marks: [
      Plot.geo(features, {
        fill: ({ properties: { value } }: Shape) => (value === null ? colors.none : scale.apply(value)),
        title: ({ properties: { area, value } }: Shape) =>
          `${printable(area)}: ${value === null ? "no value" : format(value)}`,
        stroke: "#566270",
        strokeWidth: features.length > 300 ? 0.15 : 0.6,
      }),
      features.length <= mostLabelled
        ? Plot.text(
            features,
            Plot.centroid({
              text: ({ properties }: Shape) => shortLabel(properties.area, 14),
              fontSize: 10,
              fill: colors.ink,
              stroke: "white",
              strokeWidth: 2.5,
            }),
          )
        : null,
    ],
  };
  return [{ title, key, plot }];
}
