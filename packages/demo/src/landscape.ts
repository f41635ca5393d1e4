/** A simulated landscape of square sections, and an imperfect map of it. */
import type { Random } from "@areaframe/core/statistics";

/** The Cropland Data Layer's codes. */
export const classes = { cloud: 0, sorghum: 4, wheat: 24, fallow: 61, grass: 176 } as const;

/** Land-use strata, numbered as in the paper, with the share of their land that is tilled. */
export const strata = [
  { name: "11", tilled: 0.88 },
  { name: "12", tilled: 0.62 },
  { name: "20", tilled: 0.3 },
] as const;

/** A section is about a square mile. Strata are made of square blocks of sections. */
export const sectionMetres = 1600;
export const sectionsPerBlock = 4;

export interface Landscape {
  /** In sections. */
  columns: number;
  rows: number;
  /** Pixels along a section's side. */
  side: number;
  /** The index in `strata` of the section at a column and row. */
  stratumAt(column: number, row: number): number;
  /** The classes that are on the ground, and those that the map shows. */
  ground: Uint8Array;
  map: Uint8Array;
}

/** A smooth random surface from 0 to 1, whose hills are about `scale` sections apart. */
function smoothNoise(
  random: Random,
  columns: number,
  rows: number,
  scale: number,
): (x: number, y: number) => number {
  const width = Math.ceil(columns / scale) + 2;
  const knots = Float64Array.from({ length: width * (Math.ceil(rows / scale) + 2) }, () => random.uniform());
  const blend = (from: number, to: number, at: number): number => from + (to - from) * at * at * (3 - 2 * at);
  return (x, y) => {
    const at = Math.floor(y / scale) * width + Math.floor(x / scale);
    const along = (start: number): number => blend(knots[start], knots[start + 1], (x / scale) % 1);
    return blend(along(at), along(at + width), (y / scale) % 1);
  };
}

/** The class that the map gives a whole field. It misses some wheat, and takes more of other land for wheat. */
function classify(truth: number, greenness: number, random: Random): number {
  if (truth === classes.wheat) return random.uniform() < 0.04 ? classes.grass : truth;
  return random.uniform() < 0.02 + 0.07 * greenness ? classes.wheat : truth;
}

/** `side` is a multiple of 4: a section holds eight fields, four across and two down. */
export function simulateLandscape(random: Random, columns: number, rows: number, side: number): Landscape {
  const [tillage, wheatShare, greenness] = [14, 30, 25].map((scale) =>
    smoothNoise(random, columns, rows, scale),
  );
  const stratumAt = (column: number, row: number): number => {
    const level = tillage(column - (column % sectionsPerBlock), row - (row % sectionsPerBlock));
    return level > 0.52 ? 0 : level > 0.33 ? 1 : 2;
  };
  const width = columns * side;
  const ground = new Uint8Array(width * rows * side);
  const map = new Uint8Array(ground.length);
  for (let top = 0; top < rows * side; top += side / 2) {
    for (let left = 0; left < width; left += side / 4) {
      const [column, row] = [Math.floor(left / side), Math.floor(top / side)];
      const crop = random.uniform() < 0.3 + 0.3 * wheatShare(column, row) ? classes.wheat : undefined;
      const other = random.uniform() < 0.3 ? classes.sorghum : classes.fallow;
      const truth =
        random.uniform() < strata[stratumAt(column, row)].tilled ? (crop ?? other) : classes.grass;
      const mapped = classify(truth, greenness(column, row), random);
      for (let y = top; y < top + side / 2; y++) {
        for (let at = y * width + left, end = at + side / 4; at < end; at++) {
          ground[at] = truth;
          map[at] = mapped;
        }
      }
    }
  }
  const speckle = [classes.wheat, classes.fallow, classes.grass];
  for (let i = 0; i < map.length / 50; i++) map[random.below(map.length)] = speckle[i % speckle.length];
  return { columns, rows, side, stratumAt, ground, map };
}

/** Hides a round patch of the map. The centre and the radius are in sections. */
export function addCloud(
  { map, columns, side }: Landscape,
  [column, row]: [number, number],
  radius: number,
): void {
  for (let y = Math.ceil((row - radius) * side); y < (row + radius) * side; y++) {
    const reach = Math.sqrt(Math.max(0, (radius * side) ** 2 - (y - row * side) ** 2));
    const middle = (y * columns + column) * side;
    map.fill(classes.cloud, Math.round(middle - reach), Math.round(middle + reach));
  }
}
