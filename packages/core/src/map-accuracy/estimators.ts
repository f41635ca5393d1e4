/** The table of the design's estimators of a class's area. */
import { betaBinomialAreas, type ClassArea, directAreas } from "./counties.ts";
import type { CountySample } from "./places.ts";

export interface MapAccuracyEntry {
  /** By class, and then by county and district. For the whole region, every estimator that uses points is the stratified one. */
  inCounties?(sample: CountySample): ClassArea[][];
  /** The points; those and each one's county; those and each county's strata; or the map alone. */
  needs: "points" | "counties" | "counted counties" | "map";
  /** Whether its interval is a model's, which has no textbook form. */
  isModelled?: boolean;
  /** `estimate` recommends the lowest of those asked for. */
  preference: number;
}

const table = {
  stratified: { needs: "points", preference: 3 },
  "beta-binomial": {
    inCounties: betaBinomialAreas,
    needs: "counted counties",
    isModelled: true,
    preference: 1,
  },
  direct: { inCounties: directAreas, needs: "counties", preference: 2 },
  "pixel-count": { needs: "map", preference: 4 },
} satisfies Record<string, MapAccuracyEntry>;

export type MapAccuracyEstimator = keyof typeof table;

/** In the order of a class's rows. */
export const mapAccuracyEstimators: Record<MapAccuracyEstimator, MapAccuracyEntry> = table;
