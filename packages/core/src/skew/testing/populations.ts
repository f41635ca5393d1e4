/** Simulated skewed populations, as the options of `evaluate`. Each has an item `y` and an auxiliary `x`. */
import { Random } from "../../statistics/index.ts";

type Options = Record<string, unknown>;

function logNormal(random: Random, spread: number): number {
  return Math.exp(spread * random.normal());
}

/** A grid of 80 × 80 with patches of a crop, whose sizes have the log standard deviation `spread`. */
export function patchyGrid(patches: number, spread: number, seed = 1): Options {
  const [random, side] = [new Random(seed), 80];
  const counts = new Float64Array(side * side);
  for (let patch = 0; patch < patches; patch++) {
    const centre = [random.below(side), random.below(side)];
    for (let left = 10 * logNormal(random, spread); left > 0; left--) {
      const [row, col] = centre.map((own) => Math.round(own + random.normal() / 2));
      if (Math.min(row, col) >= 0 && Math.max(row, col) < side) counts[row * side + col]++;
    }
  }
  const population = Array.from(counts, (y, unit) => {
    const mapped = random.uniform() < 0.8 ? y * logNormal(random, 0.4) : 0;
    return {
      row: 1 + Math.floor(unit / side),
      col: 1 + (unit % side),
      y,
      x: mapped + 0.01 + random.uniform() / 5,
    };
  });
  return { population, y: "y", condition: ">=1" };
}

/** Strata of 25 PSUs of unequal size, whose item for one unit of size has the log standard deviation `spread`. */
export function unevenPsus(strata: number, spread: number, seed = 1): Options {
  const random = new Random(seed);
  const frame = Array.from({ length: 25 * strata }, (_, psu) => {
    const size = 100 * logNormal(random, 0.7);
    const x = size * logNormal(random, spread);
    return { stratum: Math.floor(psu / 25), psu, size, x, y: x * logNormal(random, 0.3) };
  });
  return { frame, stratum: "stratum", psu: "psu", size: "size", y: "y" };
}

/** 1,500 segments of four tracts, a `share` of which keep a herd. The larger herds are subsampled far more often. */
export function herds(share: number, seed = 1): Options {
  const random = new Random(seed);
  const population = Array.from({ length: 6000 }, (_, tract) => {
    const x = random.uniform() < share ? 20 * logNormal(random, 1) : 0;
    const started = random.uniform() < share / 20 ? 10 * logNormal(random, 1) : 0;
    const stratum = x === 0 ? "none" : x < 30 ? "small" : "large";
    return { segment: tract >> 2, stratum, x, y: x * logNormal(random, 0.3) + started };
  });
  return { population, segment: "segment", stratum: "stratum", y: "y", n: "none=30,small=15,large=15" };
}

/** A grid of 80 × 80 with a crop in 7% of its units, mostly as specks: 400 initial units find about 28 networks. */
export function speckledGrid(spread: number, seed = 1): Options {
  const [random, side] = [new Random(seed), 80];
  const population = Array.from({ length: side * side }, (_, unit) => ({
    row: 1 + Math.floor(unit / side),
    col: 1 + (unit % side),
    y: random.uniform() < 0.07 ? logNormal(random, spread) : 0,
  }));
  return { population, y: "y", condition: ">0", n: 400 };
}
