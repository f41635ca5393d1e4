/** The work of overlaying polygons, which can grow faster than their edges do. A sweep stops at its limit. */
let steps: f64 = 0;
let mostSteps: f64 = 0;

export function limitSteps(most: f64): void {
  steps = 0;
  mostSteps = most;
}

export function addSteps(count: usize): void {
  steps += <f64>count;
}

export function hasStepsLeft(): bool {
  return steps <= mostSteps;
}

export function stepsTaken(): f64 {
  return steps;
}
