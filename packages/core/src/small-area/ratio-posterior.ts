/** One value of λ, with its share of the posterior. */
export interface RatioNode<Fit> {
  ratio: number;
  weight: number;
  fit: Fit;
}

/** The prior is uniform in the share of its own residual that an area with this many segments keeps (Daniels 1999). */
const referenceSegments = 5;
/** Values of λ whose log density is further than this below the peak are left out. */
const depth = 7;
const largest = Math.log(1e8);

/**
 * The posterior of λ by the trapezoid rule in its logarithm. It walks out from the peak in both directions, and where
 * the peak is too sharp for its step, as with many areas, starts again there with a shorter one.
 * `fitAt` gives minus twice the log likelihood, and is told how many of its earlier fits are still in use.
 */
export function ratioPosterior<Fit extends { deviance: number }>(
  fitAt: (ratio: number, held: number) => Fit,
): RatioNode<Fit>[] {
  let centre = -Math.log(referenceSegments);
  for (let step = 1; ; step /= 2) {
    const nodes: RatioNode<Fit>[] = [];
    let peak = -Infinity;
    for (const direction of [-1, 1]) {
      for (let at = direction < 0 ? centre : centre + step; Math.abs(at) <= largest; at += direction * step) {
        const ratio = Math.exp(at);
        const fit = fitAt(ratio, nodes.length);
        const weight = at - 2 * Math.log1p(referenceSegments * ratio) - fit.deviance / 2;
        if (!Number.isFinite(weight)) break;
        nodes.push({ ratio, weight, fit });
        peak = Math.max(peak, weight);
        if (weight < peak - depth) break;
      }
      if (direction < 0) nodes.reverse();
    }
    const best = nodes.findIndex(({ weight }) => weight === peak);
    // With a step of 1.5 standard deviations the rule errs by 3 in 10,000 on a normal curve.
    const bend = 2 * peak - nodes[best - 1]?.weight - nodes[best + 1]?.weight;
    if (bend > 1.5 ** 2 && step > 1e-3) {
      centre = Math.log(nodes[best].ratio);
      continue;
    }
    const kept = nodes.filter(({ weight }) => weight >= peak - depth);
    const total = kept.reduce((sum, { weight }) => sum + Math.exp(weight - peak), 0);
    for (const node of kept) node.weight = Math.exp(node.weight - peak) / total;
    return kept;
  }
}
