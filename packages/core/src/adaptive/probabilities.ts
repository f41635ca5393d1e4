import { AreaframeError, quote } from "@areaframe/base";
import { hitCovariance, type InitialDesign, logMissChance } from "@areaframe/kernel/adaptive";

/** α, the chance that the initial sample holds at least one of `size` given units. */
export function hitChance(design: InitialDesign, size: number): number {
  return size === 1 ? design.initialSize / design.populationSize : -Math.expm1(logMissChance(design, size));
}

function checkCount(option: string, value: unknown, most: number): void {
  if (Number.isInteger(value) && (value as number) >= 1 && (value as number) <= most) return;
  const message = `${option} cannot be ${quote(value)}. Give a whole number from 1 to ${most}.`;
  throw new AreaframeError("usage", message, { option });
}

function checkedDesign(options: { populationSize: number; n: number }): InitialDesign {
  checkCount("populationSize", options?.populationSize, Number.MAX_SAFE_INTEGER);
  checkCount("n", options.n, options.populationSize);
  return { populationSize: options.populationSize, initialSize: options.n };
}

/**
 * The chance that a simple random sample of `n` from `populationSize` units intersects a network of
 * `networkSize` units: α_k of Thompson (1990).
 */
export function intersectionProbability(options: {
  populationSize: number;
  n: number;
  networkSize: number;
}): number {
  const design = checkedDesign(options);
  checkCount("networkSize", options.networkSize, design.populationSize);
  return hitChance(design, options.networkSize);
}

/**
 * The chance that a simple random sample of `n` from `populationSize` units intersects both of two distinct
 * networks: α_kh, equation (7) of Chao, Lin and Chiang (2008) with its last sign corrected.
 */
export function jointIntersectionProbability(options: {
  populationSize: number;
  n: number;
  networkSizes: readonly [number, number];
}): number {
  const design = checkedDesign(options);
  const sizes = options.networkSizes;
  if (!Array.isArray(sizes) || sizes.length !== 2 || sizes[0] + sizes[1] > design.populationSize) {
    const message = `networkSizes cannot be ${quote(sizes)}. Give two sizes that add up to at most ${design.populationSize}.`;
    throw new AreaframeError("usage", message, { option: "networkSizes" });
  }
  for (const size of sizes) checkCount("networkSizes", size, design.populationSize);
  if (design.initialSize === 1) return 0;
  const independent = hitChance(design, sizes[0]) * hitChance(design, sizes[1]);
  return independent + hitCovariance(design, sizes[0], sizes[1]);
}
