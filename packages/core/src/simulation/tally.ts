/** How one estimator did over many samples. NaN stands for what no sample gave. */
export interface Performance {
  truth: number;
  /** The samples that gave an estimate, and those that gave none. */
  samples: number;
  failures: number;
  /** The samples that gave an estimate but no interval. They count as misses in `coverage`. */
  withoutInterval: number;
  bias: number;
  variance: number;
  mse: number;
  coverage: number;
  width: number;
  meanVarianceEstimate: number;
  /** Absent if every possible sample was listed. */
  monteCarloError?: { bias: number; variance: number; mse: number; coverage: number; width: number };
}

// A target's slots. Powers are summed about its first error, so that a large bias costs no digits.
const samples = 0;
const origin = 1;
const powers = 2;
const failures = 6;
const variances = 7;
const varianceSum = 8;
const intervals = 9;
const covered = 10;
const widthSum = 11;
const widthSquares = 12;
const slots = 13;

/** Running sums of each target's errors, in memory that does not grow with the samples. */
export class Tally {
  readonly sums: Float64Array;
  private readonly truths: Float64Array;

  constructor(truths: Float64Array) {
    this.truths = truths;
    this.sums = new Float64Array(truths.length * slots);
  }

  record(target: number, estimate: number, variance: number, margin: number, shift = 0): void {
    const sums = this.sums;
    const at = target * slots;
    const truth = this.truths[target];
    const error = estimate - truth;
    if (!Number.isFinite(error)) {
      sums[at + failures]++;
      return;
    }
    if (sums[at + samples]++ === 0) sums[at + origin] = error;
    const offset = error - sums[at + origin];
    const square = offset * offset;
    sums[at + powers] += offset;
    sums[at + powers + 1] += square;
    sums[at + powers + 2] += square * offset;
    sums[at + powers + 3] += square * square;
    if (Number.isFinite(variance)) {
      sums[at + variances]++;
      sums[at + varianceSum] += variance;
    }
    if (Number.isFinite(margin)) {
      sums[at + intervals]++;
      // A census has no error but rounding, and its interval of no width holds the truth.
      if (Math.abs(error + shift) <= margin + 1e-13 * Math.abs(truth)) sums[at + covered]++;
      sums[at + widthSum] += 2 * margin;
      sums[at + widthSquares] += 4 * margin * margin;
    }
  }

  /** Adds the sums of another tally of the same targets. */
  merge(other: Float64Array): void {
    const sums = this.sums;
    for (let at = 0; at < sums.length; at += slots) {
      if (sums[at + samples] === 0) sums[at + origin] = other[at + origin];
      const moved = powersAbout(other, at, sums[at + origin]);
      for (let power = 0; power < 4; power++) sums[at + powers + power] += moved[power];
      sums[at + samples] += other[at + samples];
      for (let slot = failures; slot < slots; slot++) sums[at + slot] += other[at + slot];
    }
  }

  /** `listed` says that the samples were every possible one, once each, and not a random few. */
  performance(target: number, kind: "simulated" | "listed"): Performance {
    const sums = this.sums;
    const at = target * slots;
    const count = sums[at + samples];
    const bias = sums[at + origin] + sums[at + powers] / count;
    const [, second, third, fourth] = powersAbout(sums, at, bias).map((total) => total / count);
    const spread = Math.max(0, second);
    const coverage = sums[at + intervals] ? sums[at + covered] / count : Number.NaN;
    const width = sums[at + widthSum] / sums[at + intervals];
    const found: Performance = {
      truth: this.truths[target],
      samples: count,
      failures: sums[at + failures],
      withoutInterval: count - sums[at + intervals],
      bias,
      variance: kind === "listed" ? spread : (spread * count) / (count - 1),
      mse: spread + bias * bias,
      coverage,
      width,
      meanVarianceEstimate: sums[at + varianceSum] / sums[at + variances],
    };
    if (kind === "listed") return found;
    const errorOf = (variance: number, n = count): number => Math.sqrt(Math.max(0, variance) / (n - 1));
    const monteCarloError = {
      bias: errorOf(spread),
      variance: errorOf(fourth - spread * spread),
      mse: errorOf(fourth - spread * spread + 4 * bias * (third + bias * spread)),
      coverage: errorOf(coverage * (1 - coverage)),
      width: errorOf(sums[at + widthSquares] / sums[at + intervals] - width * width, sums[at + intervals]),
    };
    return { ...found, monteCarloError };
  }
}

/** A target's sums of the first four powers of its errors, about another centre. */
function powersAbout(sums: Float64Array, at: number, centre: number): number[] {
  const count = sums[at + samples];
  const shift = sums[at + origin] - centre;
  const [first, second, third, fourth] = sums.subarray(at + powers, at + powers + 4);
  return [
    first + count * shift,
    second + shift * (2 * first + count * shift),
    third + shift * (3 * second + shift * (3 * first + count * shift)),
    fourth + shift * (4 * third + shift * (6 * second + shift * (4 * first + count * shift))),
  ];
}
