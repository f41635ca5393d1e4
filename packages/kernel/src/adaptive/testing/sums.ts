/** assembly/adaptive/probabilities.ts in plain TypeScript, and the double loop that it replaces. */
import type { InitialDesign } from "../index.ts";

export function logMissChance({ populationSize, initialSize }: InitialDesign, size: number): number {
  if (size + initialSize > populationSize) return -Infinity;
  const other = Math.max(size, initialSize);
  const terms = Math.min(size, initialSize);
  let hit = 0;
  let miss = 1;
  for (let i = 0; i < terms; i++) {
    const share = 1 / (populationSize - i);
    hit += miss * (other * share);
    miss *= (populationSize - i - other) * share;
    if (miss < 1e-300) return -Infinity;
  }
  return hit < 0.5 ? Math.log1p(-hit) : Math.log(miss);
}

function overlapTerm(
  { populationSize: units, initialSize: drawn }: InitialDesign,
  size: number,
  i: number,
): number {
  if (units - size - i <= drawn) return -Infinity;
  return Math.log1p((-drawn * size) / ((units - size - i) * (units - drawn - i)));
}

/** Calls `visit` with the variance estimate's weight for a network with itself, or for two sizes, larger first. */
function visitWeights(
  design: InitialDesign,
  isPresent: (size: number) => boolean,
  largest: number,
  visit: (weight: number, size: number, other?: number) => void,
): void {
  const logs = new Float64Array(largest + 1);
  for (let size = 1; size <= largest; size++) {
    if (!isPresent(size)) continue;
    logs[size] = logMissChance(design, size);
    const hit = -Math.expm1(logs[size]);
    visit(Math.exp(logs[size]) / hit ** 2, size);
    let overlap = 0;
    for (let other = 1; other <= size; other++) {
      overlap += overlapTerm(design, size, other - 1);
      if (!isPresent(other)) continue;
      const independent = -hit * Math.expm1(logs[other]);
      const covariance = Math.exp(logs[size] + logs[other]) * Math.expm1(overlap);
      visit(covariance / (independent * (independent + covariance)), size, other);
    }
  }
}

const largestOf = (sizes: readonly number[]): number => sizes.reduce((a, b) => Math.max(a, b), 1);

/** The `ht` variance estimate, grouped by size. */
export function groupedVariance(
  design: InitialDesign,
  sizes: readonly number[],
  totals: readonly number[],
): number {
  const largest = largestOf(sizes);
  const [sums, squares] = [0, 1].map(() => new Float64Array(largest + 1));
  for (let k = 0; k < sizes.length; k++) {
    sums[sizes[k]] += totals[k];
    squares[sizes[k]] += totals[k] ** 2;
  }
  let variance = 0;
  visitWeights(
    design,
    (size) => squares[size] > 0,
    largest,
    (weight, size, other) => {
      if (other === undefined) variance += weight * squares[size];
      else
        variance +=
          weight * (other === size ? sums[size] ** 2 - squares[size] : 2 * sums[size] * sums[other]);
    },
  );
  return variance;
}

/** The same over every pair of networks, with the weights looked up in a table made beforehand. */
export function doubleLoopVariance(
  design: InitialDesign,
  sizes: readonly number[],
  totals: readonly number[],
): number {
  const largest = largestOf(sizes);
  const own = new Float64Array(largest + 1);
  const pairs = Array.from(own, () => new Float64Array(largest + 1));
  visitWeights(
    design,
    () => true,
    largest,
    (weight, size, other) => {
      if (other === undefined) own[size] = weight;
      else pairs[size][other] = pairs[other][size] = weight;
    },
  );
  let variance = 0;
  for (let k = 0; k < sizes.length; k++) {
    const weights = pairs[sizes[k]];
    let row = 0;
    for (let h = 0; h < k; h++) row += weights[sizes[h]] * totals[h];
    variance += totals[k] * (2 * row + own[sizes[k]] * totals[k]);
  }
  return variance;
}
