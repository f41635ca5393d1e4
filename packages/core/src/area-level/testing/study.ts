/** Simulated surveys of areas, and how the model's intervals fare on them. */
import { IntervalTally } from "../../simulation/testing/intervals.ts";
import { criticalValue, Random, sum } from "../../statistics/index.ts";
import { type AreaLevelSettings, type AreaLevelSurvey, fayHerriot } from "../fay-herriot.ts";

export type Simulator = (random: Random) => { survey: AreaLevelSurvey; truths: ArrayLike<number> };

/**
 * Areas from the model itself, with sampling variances from ½ to 2 and every fifth area unsampled.
 * With `n`, each variance is estimated from that many normal values.
 */
export function modelAreas(count: number, areaVariance: number, n?: number): Simulator {
  return (random) => {
    const x = Float64Array.from({ length: count }, () => random.normal());
    const truths = x.map((own) => 20 + 2 * own + Math.sqrt(areaVariance) * random.normal());
    const variances = x.map(() => 0.5 * 4 ** random.uniform());
    const y = truths.map((own, k) =>
      k % 5 === 4 ? Number.NaN : own + Math.sqrt(variances[k]) * random.normal(),
    );
    const noise = (): number =>
      n ? sum(Array.from({ length: n - 1 }, () => random.normal() ** 2)) / (n - 1) : 1;
    const survey = { y, variances: variances.map((own) => own * noise()), x: [x], ...oneGroup(count) };
    return { survey: n ? { ...survey, sampleSizes: new Float64Array(count).fill(n) } : survey, truths };
  };
}

export function oneGroup(count: number): Pick<AreaLevelSurvey, "group" | "groupCount"> {
  return { group: new Int32Array(count), groupCount: 1 };
}

/** Means of 2 to 9 skewed plots an area, so that a low estimate comes with a small standard error. */
export function skewedPlots(count: number): Simulator {
  return (random) => {
    const x = Float64Array.from({ length: count }, () => 10 * Math.exp(random.normal() / 2));
    const truths = x.map((own) => own * Math.exp(0.15 * random.normal()));
    const sampleSizes = x.map(() => 2 + random.below(8));
    const plots = Array.from(truths, (mean, k) =>
      Array.from({ length: sampleSizes[k] }, () => -mean * Math.log(1 - random.uniform())),
    );
    const y = Float64Array.from(plots, (own) => sum(own) / own.length);
    const variances = Float64Array.from(
      plots,
      (own, k) => sum(own.map((value) => (value - y[k]) ** 2)) / (own.length * (own.length - 1)),
    );
    return { survey: { y, variances, sampleSizes, x: [x], ...oneGroup(count) }, truths };
  };
}

export interface Study {
  /** The share of intervals that hold: over all areas, in the fits with A = 0, and for the areas' sum. */
  coverage: number;
  coverageAtZero: number;
  sumCoverage: number;
  zeroShare: number;
  /** Of the areas' intervals: see `widthOverNeeded`. */
  width: number;
  /** Of the sum, over its truth. */
  bias: number;
}

export function study(
  simulate: Simulator,
  replicates: number,
  settings: Partial<AreaLevelSettings> = {},
): Study {
  const [random, z] = [new Random(1), criticalValue(0.95, Infinity)];
  let [held, heldAtZero, sumsHeld, zeros, error, total] = [0, 0, 0, 0, 0, 0];
  // The truths may differ from survey to survey, so each area's figures are tallied about its own.
  let errors: IntervalTally | undefined;
  for (let replicate = 0; replicate < replicates; replicate++) {
    const { survey, truths } = simulate(random);
    const fit = fayHerriot(survey, { confidence: 0.95, interval: "robust", ...settings });
    if (!fit) continue;
    errors ??= new IntervalTally(new Float64Array(truths.length));
    const holds = [...Array.from(truths), sum(truths)].map((truth, k) => {
      const { estimate, variance, limits } = fit.predictions[k];
      const margin = z * Math.sqrt(variance);
      const { lower, upper } = limits ?? { lower: estimate - margin, upper: estimate + margin };
      if (k < truths.length) errors?.record(k, estimate - truth, lower - truth, upper - truth);
      return Number(lower <= truth && truth <= upper);
    });
    sumsHeld += holds.pop() as number;
    const share = sum(holds) / holds.length;
    held += share;
    if (fit.line.areaVariance === 0) [zeros, heldAtZero] = [zeros + 1, heldAtZero + share];
    error += fit.predictions[truths.length].estimate - sum(truths);
    total += sum(truths);
  }
  return {
    coverage: held / replicates,
    coverageAtZero: heldAtZero / zeros,
    sumCoverage: sumsHeld / replicates,
    zeroShare: zeros / replicates,
    width: errors?.figures().width ?? Number.NaN,
    bias: error / total,
  };
}
