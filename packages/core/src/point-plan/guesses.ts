/** A class's share of each stratum, before any point is labelled. */
import { sum } from "../statistics/index.ts";

/** By its distance from the border of a mapped class: inside it within 2 pixels, or further; outside within 2, or 10. */
export const borderGuesses = { edge: 0.6, core: 0.85, near: 0.15, mid: 0.03 };

export type BorderZone = keyof typeof borderGuesses;

/** A part of a stratum: its area, and the class's share of it, unless it lies far from where the class is mapped. */
export interface GuessedPart {
  area: number;
  share?: number;
}

/** The far land is taken to hide a tenth of the mapped area, and at most 3% of itself. */
export function guessedShares(strata: readonly (readonly GuessedPart[])[], mappedArea: number): number[] {
  const far = sum(strata.flat().map(({ area, share }) => (share === undefined ? area : 0)));
  const hidden = Math.min(0.03, (0.1 * mappedArea) / far);
  return strata.map(
    (parts) =>
      sum(parts.map(({ area, share = hidden }) => area * share)) / sum(parts.map(({ area }) => area)),
  );
}
