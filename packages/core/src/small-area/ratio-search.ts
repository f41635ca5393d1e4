/** A function of the variance ratio λ ≥ 0, and another with the sign of its derivative. */
export interface Objective {
  deviance(ratio: number): number;
  slope(ratio: number): number;
}

// In multiples of the unit. A likelihood can have two peaks, so the slope is first read at each of these.
const grid = [0.15, 0.6, 2, 8, 100];
const largest = 1e9;

/** The λ of least deviance. `unit` is the λ at which a typical area's own sample counts for half. */
export function minimizeRatio(objective: Objective, unit: number): number {
  let low = 0;
  let lowSlope = objective.slope(0);
  let best = lowSlope >= 0 ? 0 : Number.NaN;
  for (let step = 0; step < grid.length || lowSlope < 0; step++) {
    const high = step < grid.length ? grid[step] * unit : low * 10;
    if (high > largest * unit) return better(objective, best, low);
    const highSlope = objective.slope(high);
    if (lowSlope < 0 && highSlope >= 0) {
      best = better(objective, best, findRoot(objective, low, lowSlope, high, highSlope));
    }
    low = high;
    lowSlope = highSlope;
  }
  return Number.isNaN(best) ? low : best;
}

function better(objective: Objective, best: number, other: number): number {
  return Number.isNaN(best) || objective.deviance(other) < objective.deviance(best) ? other : best;
}

/** Where the slope crosses zero, by regula falsi with Anderson and Björck's scaling. */
function findRoot(
  objective: Objective,
  from: number,
  fromSlope: number,
  to: number,
  toSlope: number,
): number {
  let far = from;
  let farSlope = fromSlope;
  let near = to;
  let nearSlope = toSlope;
  for (let round = 0; round < 100 && nearSlope !== 0; round++) {
    const next = near - (nearSlope * (near - far)) / (nearSlope - farSlope);
    // Convergence is faster than linear, so the error left is far smaller than the last step.
    if (round > 0 && Math.abs(next - near) <= 1e-8 * near) return next;
    const slope = objective.slope(next);
    if (slope < 0 !== nearSlope < 0) {
      far = near;
      farSlope = nearSlope;
    } else farSlope *= Math.max(0.1, 1 - slope / nearSlope);
    near = next;
    nearSlope = slope;
  }
  return near;
}
