import { Random } from "../../statistics/index.ts";
import { type Census, takeCensus } from "../population.ts";

/** A simulated crop on segments of 225 ha, in four strata from cropland to wilderness, and a map that errs. */
export interface Crop {
  /** For each stratum, the share of segments that have any of the crop, and its mean share of those. */
  presence: number[];
  cover: number[];
  /** For each stratum, the share of the crop that the map finds, and of other land that it takes for the crop. */
  found: number[];
  mistaken: number[];
}

export const crops = {
  "a main crop": {
    presence: [1, 1, 0.9, 0.4],
    cover: [0.4, 0.25, 0.12, 0.05],
    found: [0.88, 0.85, 0.8, 0.7],
    mistaken: [0.04, 0.03, 0.02, 0.01],
  },
  "a crop confused in cropland": {
    presence: [1, 1, 1, 0.9],
    cover: [0.06, 0.15, 0.2, 0.2],
    found: [0.6, 0.75, 0.85, 0.85],
    mistaken: [0.08, 0.04, 0.02, 0.005],
  },
  "a cover of the thinly sampled land": {
    presence: [0.7, 1, 1, 1],
    cover: [0.03, 0.15, 0.35, 0.55],
    found: [0.9, 0.9, 0.9, 0.9],
    mistaken: [0.005, 0.02, 0.04, 0.06],
  },
  "a rare crop": {
    presence: [0.15, 0.2, 0.1, 0.03],
    cover: [0.04, 0.04, 0.03, 0.02],
    found: [0.6, 0.6, 0.5, 0.3],
    mistaken: [0.001, 0.001, 0.001, 0.001],
  },
} satisfies Record<string, Crop>;

/** As in real surveys, cropland is sampled far more densely than the rest. */
export const unevenSample = [50, 30, 20, 6];

/** Areas of unequal size and make-up, in districts of six. The map errs by other rates in each. */
export function simulateLand(crop: Crop, seed: number, areaCount = 24): Census {
  const random = new Random(seed);
  const factor = (deviation: number): number => Math.exp(deviation * random.normal() - deviation ** 2 / 2);
  const segments = Array.from({ length: areaCount }, (_, area) => {
    const [tilt, richness, missing, mistaking] = [0.6, 0.3, 0.15, 0.25].map(factor);
    return Array.from({ length: Math.ceil(400 * factor(0.6)) }, () => {
      const h = Math.floor(4 * random.uniform() ** tilt);
      const share =
        random.uniform() < crop.presence[h] ? Math.min(1, crop.cover[h] * richness * factor(0.6)) : 0;
      const found = 1 - Math.min(1, (1 - crop.found[h]) * missing * factor(0.6));
      const mapped = share * found + (1 - share) * crop.mistaken[h] * mistaking * factor(0.8);
      return { area, h, y: 225 * share, x: 225 * mapped };
    });
  }).flat();
  return takeCensus({
    areaCount,
    stratumCount: 4,
    area: Int32Array.from(segments, ({ area }) => area),
    stratum: Int32Array.from(segments, ({ h }) => h),
    y: Float64Array.from(segments, ({ y }) => y),
    x: [Float64Array.from(segments, ({ x }) => x)],
    district: Int32Array.from({ length: areaCount }, (_, area) => Math.floor(area / 6)),
  });
}
