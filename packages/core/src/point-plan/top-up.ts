import { sum } from "../statistics/index.ts";
import { hasEqualAreas, type Selected, selectPixels, setAside } from "./select.ts";

/** Each pixel's chance in a sample of so many points: in proportion to its area, and at most 1. */
function chancesOf(areas: readonly number[], points: number): number[] {
  const { certain, step } = setAside(areas, points, sum(areas));
  const chances = areas.map((area) => area / step);
  for (const { index } of certain) chances[index] = 1;
  return chances;
}

/**
 * A pixel that is not yet in the sample needs the chance q = (π₂ − π₁)/(1 − π₁). The q of those left add up to the m
 * points to add only on average, and scaling them to m would tilt the chances. Given that a pixel is left, their sum
 * is m + π₁ (q − q̄) by Hájek's approximation to the joint chances, so that is what its own q is scaled by.
 */
function workingChances(before: readonly number[], after: readonly number[], added: number): number[] {
  const needed = before.map((chance, i) => (chance < 1 ? (after[i] - chance) / (1 - chance) : 0));
  const spread = before.map((chance) => chance * (1 - chance));
  const usual = sum(needed.map((q, i) => q * spread[i])) / (sum(spread) || 1);
  return needed.map((q, i) => Math.max(Number.EPSILON, q * (1 + (before[i] * (q - usual)) / added)));
}

/**
 * Extends a stratum's sample to `points` pixels, of which it gives all. The arguments are those of `selectPixels`,
 * with the candidates that were `drawn` before. The lowest keys hold the lowest of any smaller sample, so where they
 * decide, the rounds together are exactly one larger draw. A systematic draw along unequal areas has no such order,
 * and is extended by the chances that the pixels still lack.
 */
export function extendSelection(
  areas: readonly number[],
  drawn: ReadonlySet<number>,
  points: number,
  stratum: { pixels: number; area: number },
  start: number,
): Selected[] {
  if (drawn.size === 0 || areas.length < stratum.pixels || hasEqualAreas(areas))
    return selectPixels(areas, points, stratum, start);
  const [before, after] = [drawn.size, points].map((size) => chancesOf(areas, size));
  const added = points - drawn.size;
  const left = [...areas.keys()].filter((index) => !drawn.has(index));
  const certain = left.filter((index) => after[index] === 1).slice(0, added);
  const open = left.filter((index) => after[index] < 1);
  const working = workingChances(before, after, added);
  const sizes = open.map((index) => working[index]);
  const wanted = added - certain.length;
  const chosen = wanted ? selectPixels(sizes, wanted, { pixels: open.length, area: sum(sizes) }, start) : [];
  const { step } = setAside(areas, points, sum(areas));
  return [...drawn, ...certain, ...chosen.map(({ index }) => open[index])].map((index) => ({
    index,
    weight: after[index] === 1 ? areas[index] : step,
  }));
}
