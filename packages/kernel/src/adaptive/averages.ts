import { type Denominators, type FreeDraws, totalRoom } from "./free-draws.ts";
import { heap, kernel, load, read } from "./instance.ts";

/** How a value summed over the free draws varies among the compatible samples. */
export interface DrawMoments {
  mean: number;
  variance: number;
  /** The mean of the draws' sum of squares about their own mean. */
  squares: number;
}

/** A ratio's numerator is `fixedY` plus y over the free draws. */
export interface RatioTerms {
  y: readonly number[];
  x: readonly number[];
  fixedY: number;
  denominators: Denominators;
}

/** "enumeration" lists the compatible samples; "polynomial" averages without listing. Both are exact. */
export type Route = "enumeration" | "polynomial";

function loadGroups(free: FreeDraws, ...columns: (readonly number[])[]): number[] {
  const room = totalRoom(free);
  if (free.draws >= 0 && free.draws <= room) return load(free.sizes, ...columns);
  throw new RangeError(`Expected from 0 to ${room} free draws, found ${free.draws}.`);
}

export function drawMoments(free: FreeDraws, values: readonly number[], route: Route): DrawMoments {
  const [out, sizesAt, valuesAt] = loadGroups(free, values);
  const routine = route === "enumeration" ? kernel().listedMoments : kernel().productMoments;
  routine(out, sizesAt, valuesAt, values.length, free.draws);
  return { mean: read(out, 0), variance: read(out, 1), squares: read(out, 2) };
}

/** The mean ratio, by enumeration. NaN if some denominator is within `nearZero` of zero. */
export function listedRatio(free: FreeDraws, terms: RatioTerms, nearZero: number): number {
  const { y, x, fixedY, denominators } = terms;
  const [, sizesAt, yAt, xAt] = loadGroups(free, y, x);
  return kernel().listedRatio(sizesAt, yAt, xAt, y.length, free.draws, fixedY, denominators.fixed, nearZero);
}

/** The mean ratio, in polynomial time. Every denominator must be positive. */
export function productRatio(free: FreeDraws, { y, x, fixedY, denominators }: RatioTerms): number {
  const { smallest, largest, pivot } = denominators;
  if (!(smallest > 0)) throw new RangeError(`Expected positive denominators, found ${smallest}.`);
  const excess = x.map((value) => value - pivot);
  const [, sizesAt, yAt, excessAt] = loadGroups(free, y, excess);
  return kernel().productRatio(sizesAt, yAt, excessAt, y.length, free.draws, fixedY, smallest, largest);
}

/**
 * Each group's chances of taking `fewest`, `fewest + 1`, … free draws. Counts drawn from them independently,
 * and kept only if they add up to the free draws, are those of a random compatible sample.
 */
export function groupChances(free: FreeDraws): { fewest: number; chances: Float64Array }[] {
  const count = free.sizes.length;
  const plan = kernel().planChances(loadGroups(free)[1], count, free.draws) >>> 0;
  return free.sizes.map((_, group) => {
    const [fewest, most, address] = [0, 1, 2].map((column) => read(plan, column * count + group));
    return { fewest, chances: heap().slice(address / 8, address / 8 + most - fewest + 1) };
  });
}
