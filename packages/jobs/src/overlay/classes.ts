/** The classes of an overlay: their numbers, names and colours, and the table of land in those terms. */
import { compareLabels } from "@areaframe/base";
import type { Layer } from "../land/map.ts";
import type { LandTable } from "../land/table.ts";

/** Okabe and Ito's palette, which readers with any common colour blindness can tell apart, with its strongest first. */
const firstColors = ["#d55e00", "#f0e442", "#009e73", "#0072b2", "#e69f00", "#56b4e9", "#cc79a7"];
export const restColor = "#d9d9d9";
const goldenAngle = 137.508;

export function colorAt(place: number): string {
  if (place < firstColors.length) return firstColors[place];
  const light = [150, 110, 185][place % 3];
  const shades = [0, 120, 240].map(
    (turn) => light + 70 * Math.cos(((place * goldenAngle - turn) * Math.PI) / 180),
  );
  return `#${shades.map((shade) => Math.round(shade).toString(16).padStart(2, "0")).join("")}`;
}

export function combinationName(values: readonly number[], layers: readonly Layer[]): string {
  return values.map((value, i) => layers[i].map.legend.get(String(value)) ?? value).join(" → ");
}

/** The table with its classes called otherwise. Those that come to share a name are added up. */
export function renamed(table: LandTable, nameOf: (name: string) => string): LandTable {
  const names = [...new Set(table.names.map(nameOf))].sort(compareLabels);
  const placeOf = new Map(names.map((name, place) => [name, place]));
  const places = table.names.map((name) => placeOf.get(nameOf(name)) as number);
  const starts = new Int32Array(table.starts.length);
  const [classes, pixels, hectares] = [table.classes.slice(), table.pixels.slice(), table.hectares.slice()];
  let end = 0;
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const entries = Array.from(
      { length: table.starts[cell + 1] - table.starts[cell] },
      (_, i) => table.starts[cell] + i,
    );
    const placeAt = (entry: number): number => places[table.classes[entry]];
    for (const entry of entries.sort((a, b) => placeAt(a) - placeAt(b))) {
      if (end === starts[cell] || classes[end - 1] !== placeAt(entry)) {
        classes[end] = placeAt(entry);
        pixels[end] = 0;
        hectares[end++] = 0;
      }
      pixels[end - 1] += table.pixels[entry];
      hectares[end - 1] += table.hectares[entry];
    }
    starts[cell + 1] = end;
  }
  const kept = {
    classes: classes.subarray(0, end),
    pixels: pixels.subarray(0, end),
    hectares: hectares.subarray(0, end),
  };
  return { zones: table.zones, starts, names, ...kept };
}
