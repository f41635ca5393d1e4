import { sum } from "../statistics/index.ts";

/** Fewer pairs cannot tell a fair map from none. */
const leastPairs = 30;
/** Unrelated labels pass this many standard errors about once in a thousand samples. */
const criticalValue = 3;

function sharesOf(names: readonly string[]): Map<string, number> {
  const shares = new Map<string, number>();
  for (const name of names) shares.set(name, (shares.get(name) ?? 0) + 1 / names.length);
  return shares;
}

/**
 * Whether Cohen's kappa of some pairs of classes is clearly above zero, by its variance where the two are unrelated
 * (Fleiss, Cohen and Everitt 1969). Undefined where the pairs are too few or too alike to tell.
 */
export function agreesBeyondChance(pairs: readonly (readonly [string, string])[]): boolean | undefined {
  const [first, second] = [0, 1].map((side) => sharesOf(pairs.map((pair) => pair[side])));
  const both = Array.from(first, ([name, p]) => [p, second.get(name) ?? 0]);
  const expected = sum(both.map(([p, q]) => p * q));
  const variance = (expected + expected ** 2 - sum(both.map(([p, q]) => p * q * (p + q)))) / pairs.length;
  if (pairs.length < leastPairs || !(variance > 1e-12)) return undefined;
  const agreed = pairs.filter(([a, b]) => a === b).length / pairs.length;
  return agreed - expected > criticalValue * Math.sqrt(variance);
}
