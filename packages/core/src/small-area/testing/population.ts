import { Random } from "../../statistics/index.ts";

/** A simulated region. Sizes of effects and errors are standard deviations, in hectares at the mean pixel count. */
export interface Recipe {
  seed: number;
  areas: number;
  segmentsPerArea: number;
  effect: number;
  error: number;
  /** Whether the area's effect is in proportion to the crop, as when the map errs by a factor. */
  effectGrows?: boolean;
  /** Whether the error variance is. */
  errorGrows?: boolean;
  /** Gives one area in ten an effect four times as large. */
  heavyTails?: boolean;
}

export interface Segment {
  area: number;
  stratum: string;
  pixels: number;
  hectares: number;
}

const strata = [
  { name: "11", pixels: 900 },
  { name: "12", pixels: 500 },
  { name: "20", pixels: 150 },
];
const meanPixels = 520;

/** Segments in three strata, whose crop is 0.08 ha a mapped pixel but for their area's effect and an error. */
export function simulatePopulation(recipe: Recipe): Segment[] {
  const random = new Random(recipe.seed);
  return Array.from({ length: recipe.areas }, (_, area) => {
    const effect = recipe.effect * random.normal() * (recipe.heavyTails && area % 10 === 0 ? 4 : 1);
    const richness = Math.exp(0.25 * random.normal());
    const tilt = Math.exp(0.5 * random.normal());
    const length = Math.round(recipe.segmentsPerArea * (0.5 + random.uniform()));
    return Array.from({ length }, () => {
      const stratum = strata[Math.floor(3 * random.uniform() ** tilt)];
      const pixels = Math.round(stratum.pixels * richness * Math.exp(0.45 * random.normal() - 0.1));
      const scale = pixels / meanPixels;
      const error = recipe.error * random.normal() * (recipe.errorGrows ? Math.sqrt(scale) : 1);
      const hectares = 0.08 * pixels + effect * (recipe.effectGrows ? scale : 1) + error;
      return { area, stratum: stratum.name, pixels, hectares: Math.round(100 * Math.max(0, hectares)) / 100 };
    });
  }).flat();
}
