/** How one estimator did on a known population. A figure that no rival has is not judged. */
export interface Standing {
  /** Its MSE, or any measure of error in which less is better. */
  error: number;
  /** The Monte Carlo error of that. */
  noise?: number;
  /** Whether too many samples give it no estimate. */
  fails?: boolean;
  coverage?: number | null;
  /** The mean width of its intervals. */
  width?: number | null;
  /** The coverage in its worst area. */
  worstCoverage?: number | null;
}

/** The step at which an estimator was passed over. */
export type Shortfall = "fails" | "coverage" | "width" | "error" | "worst-coverage" | "preference";

export interface Ranking<Item> {
  best: Item;
  passedOver: Map<Item, Shortfall>;
  /** The least width among those whose intervals hold. */
  narrowest: number;
}

/** Coverage further than this below the stated level is low. */
export const coverageSlack = 0.05;
const mostWidthRatio = 1.5;

/**
 * Narrows the estimators step by step, skipping a step that would leave none: to those that give an answer, whose
 * intervals hold (or where none do, come within 2 points of the best), are not much wider than the narrowest, whose
 * error is within `tolerance` times the least, and that do best by their worst area. Of those it takes the first,
 * so list the simplest first. By default a more complex one must gain 5%: Boyd thought less not worth the work.
 */
export function rankEstimators<Item extends Standing>(
  standings: readonly Item[],
  { confidence = 0.95, tolerance = 1.05 }: { confidence?: number; tolerance?: number } = {},
): Ranking<Item> {
  const passedOver = new Map<Item, Shortfall>();
  let left = standings;
  const keep = (step: Shortfall, passes: (one: Item) => boolean): void => {
    if (!left.some(passes)) return;
    for (const one of left) if (!passes(one)) passedOver.set(one, step);
    left = left.filter(passes);
  };
  const least = (figure: (one: Item) => number): number =>
    Math.min(...left.map(figure).filter((value) => !Number.isNaN(value)));

  keep("fails", ({ fails, error }) => !fails && Number.isFinite(error));
  const bestCoverage = -least(({ coverage }) => -(coverage ?? 0));
  const floor = bestCoverage >= confidence - coverageSlack ? confidence - coverageSlack : bestCoverage - 0.02;
  keep("coverage", ({ coverage }) => (coverage ?? 0) >= floor);
  const narrowest = least(({ width }) => width ?? Infinity);
  keep("width", ({ width }) => (width ?? Infinity) <= mostWidthRatio * narrowest);
  const smallest = least(({ error }) => error);
  keep("error", ({ error, noise = 0 }) => error - noise <= tolerance * smallest);
  const shortInWorst = ({ worstCoverage }: Item): number => Math.max(0, confidence - (worstCoverage ?? 0));
  const leastShort = least(shortInWorst);
  keep("worst-coverage", (one) => shortInWorst(one) === leastShort);
  keep("preference", (one) => one === left[0]);
  return { best: left[0], passedOver, narrowest };
}

/** One population is no reason to leave the usual estimator for a root MSE that is less by under this factor. */
export const clearGain = 1.15;

/**
 * So that `evaluate` and `estimate` agree: the `usual` estimator, which `estimate` leads with, stands unless it gives no
 * answer, its intervals fail, or the best is clearly better. `power` is 2 where the errors are MSEs, and 1 for their roots.
 */
export function keepingUsual<Item extends Standing>(
  ranking: Ranking<Item>,
  usual: Item | undefined,
  power: 1 | 2,
): Ranking<Item> {
  const { best } = ranking;
  const step = usual && ranking.passedOver.get(usual);
  if (!usual || !step || step === "fails" || step === "coverage") return ranking;
  const isWide = (usual.width ?? 0) > mostWidthRatio * (best.width ?? 0);
  if (isWide || usual.error > clearGain ** power * best.error) return ranking;
  const passedOver = new Map(ranking.passedOver).set(best, "preference");
  passedOver.delete(usual);
  return { ...ranking, best: usual, passedOver };
}

/** Whether intervals hold clearly less often than they claim, over so many samples. */
export function hasLowCoverage(coverage: number, samples: number, confidence: number): boolean {
  const chance = 2 * Math.sqrt((confidence * (1 - confidence)) / samples);
  return coverage < confidence - Math.max(coverageSlack, chance);
}
