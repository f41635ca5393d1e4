import type { Random } from "../statistics/index.ts";
import type { PlannedPsu, PlannedStratum, PsuPart } from "./design.ts";

/** The first PSU whose cumulated size reaches a random number between 0 and the stratum's size. */
export function psuAt({ psus }: PlannedStratum, position: number): PlannedPsu {
  let cumulated = 0;
  for (const psu of psus) {
    cumulated += psu.size;
    if (position <= cumulated) return psu;
  }
  return psus[psus.length - 1];
}

/** One PSU, with probability proportional to size. */
export function drawPsu(stratum: PlannedStratum, random: Random): PlannedPsu {
  return psuAt(stratum, (1 - random.uniform()) * stratum.size);
}

/**
 * A systematic sample of a part's rows, in which each has the chance take / rows.
 * A take that is not whole gives one of the two whole numbers beside it, and itself on average.
 */
export function drawSegments({ rows, take }: PsuPart, random: Random): number[] {
  if (take === rows.length) return rows;
  if (Number.isInteger(take)) return random.systematic(rows.length, take).map((i) => rows[i]);
  const drawn: number[] = [];
  const start = random.uniform();
  for (let step = 0; start + step < take; step++) {
    drawn.push(rows[Math.min(rows.length - 1, Math.floor(((start + step) * rows.length) / take))]);
  }
  return drawn;
}
