/**
 * The two-sided critical value of Student's t: P(|T| ≤ t) = confidence.
 * Degrees of freedom need not be whole; Infinity gives the normal value, and less than 1 gives NaN.
 */
export function criticalValue(confidence: number, degreesOfFreedom: number): number {
  if (!(degreesOfFreedom >= 1)) return Number.NaN;
  const tail = 1 - confidence;
  if (degreesOfFreedom > 2000) return nearNormal(solveTail(tail, normalTails), degreesOfFreedom);
  return solveTail(tail, (t) => studentTails(t, degreesOfFreedom));
}

/** `criticalValue` at one confidence, remembering each answer: for loops that ask again and again. */
export function criticalValues(confidence: number): (degreesOfFreedom: number) => number {
  const known = new Map<number, number>();
  return (degreesOfFreedom) => {
    let value = known.get(degreesOfFreedom);
    if (value === undefined) {
      value = criticalValue(confidence, degreesOfFreedom);
      if (known.size < 10_000) known.set(degreesOfFreedom, value);
    }
    return value;
  };
}

type Tails = (t: number) => { tails: number; density: number };

/** Newton's method from 0. The tails are convex in t, so it climbs to the root and never overshoots. */
function solveTail(tail: number, at: Tails): number {
  let t = 0;
  for (let round = 0; round < 200; round++) {
    const { tails, density } = at(t);
    const step = (tails - tail) / (2 * density);
    t += step;
    if (step < 1e-12 * t) break;
  }
  return t;
}

/** Fisher's expansion of t about the normal value z (Abramowitz and Stegun 26.7.5). */
function nearNormal(z: number, degrees: number): number {
  const square = z * z;
  const first = (square + 1) / 4;
  const second = ((5 * square + 16) * square + 3) / 96;
  const third = (((3 * square + 19) * square + 17) * square - 15) / 384;
  return z * (1 + (first + (second + third / degrees) / degrees) / degrees);
}

function normalTails(z: number): ReturnType<Tails> {
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  let series = 0;
  for (let term = z, odd = 3; term > 1e-17 * series; term *= (z * z) / odd, odd += 2) series += term;
  return { tails: 1 - 2 * density * series, density };
}

function studentTails(t: number, degrees: number): ReturnType<Tails> {
  const half = degrees / 2;
  const logKernel = -(half + 0.5) * Math.log1p((t * t) / degrees);
  const density = Math.exp(logGammaHalfStep(half) + logKernel) / Math.sqrt(Math.PI * degrees);
  const x = degrees / (degrees + t * t);
  // The tails are the incomplete beta function I_x(degrees / 2, 1 / 2), taken from its quicker side.
  const tails =
    x < (half + 1) / (half + 2.5)
      ? (t * density * betaFraction(x, half, 0.5)) / half
      : 1 - 2 * t * density * betaFraction((t * t) / (degrees + t * t), 0.5, half);
  return { tails, density };
}

/** log Γ(a + ½) − log Γ(a), by recurrence up to where the asymptotic series is exact to rounding. */
function logGammaHalfStep(start: number): number {
  let a = start;
  let ratio = 1;
  for (; a < 40; a++) ratio *= a / (a + 0.5);
  const series = -1 / (8 * a) + 1 / (192 * a ** 3) - 1 / (640 * a ** 5) + 17 / (14336 * a ** 7);
  return Math.log(ratio * Math.sqrt(a)) + series;
}

/** The continued fraction of the incomplete beta function (Abramowitz and Stegun 26.5.8), by Lentz's method. */
function betaFraction(x: number, a: number, b: number): number {
  let value = 1;
  let upper = 1;
  let lower = 0;
  for (let step = 1; step < 2000; step++) {
    const m = step >> 1;
    const term = ((step % 2 ? -(a + m) * (a + b + m) : m * (b - m)) * x) / ((a + step - 1) * (a + step));
    lower = 1 / (1 + term * lower);
    upper = 1 + term / upper;
    value *= upper * lower;
    if (Math.abs(upper * lower - 1) < 1e-15) break;
  }
  return 1 / value;
}

/**
 * `criticalValue` for a simulation, whose every sample has other degrees of freedom: a cubic in their inverse
 * through the four nearest of 200 exact values, which errs by under a millionth.
 */
export function interpolatedCriticalValues(confidence: number): (degreesOfFreedom: number) => number {
  const steps = 200;
  const logs = new Float64Array(steps + 1).fill(Number.NaN);
  const at = (step: number): number => {
    if (Number.isNaN(logs[step])) logs[step] = Math.log(criticalValue(confidence, steps / step));
    return logs[step];
  };
  return (degreesOfFreedom) => {
    if (!(degreesOfFreedom >= 1)) return Number.NaN;
    const first = Math.max(0, Math.min(steps - 3, Math.floor(steps / degreesOfFreedom) - 1));
    const u = steps / degreesOfFreedom - first;
    const ends = (u - 1) * (u - 2) * (u * at(first + 3) - (u - 3) * at(first));
    const middle = u * (u - 3) * ((u - 2) * at(first + 1) - (u - 1) * at(first + 2));
    return Math.exp(ends / 6 + middle / 2);
  };
}

/**
 * The degrees of freedom of a sum of independent variance estimates, each with its own (Satterthwaite 1946):
 * (Σ v)² / Σ (v² / d). Variances of 1 and 3, on 2 and 9 degrees, give 16 / 1.5 = 10.7.
 */
export function satterthwaite(variances: ArrayLike<number>, degrees: ArrayLike<number>): number {
  let total = 0;
  let denominator = 0;
  let most = 0;
  for (let i = 0; i < variances.length; i++) {
    most += degrees[i];
    if (!(variances[i] > 0)) continue;
    total += variances[i];
    denominator += (variances[i] * variances[i]) / degrees[i];
  }
  // Rounding must not take a single degree of freedom below 1.
  return total > 0 && denominator < Infinity
    ? Math.max(1, (total * total) / denominator)
    : total > 0
      ? 0
      : most;
}
