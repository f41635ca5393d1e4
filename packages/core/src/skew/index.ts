/** Intervals for a total that is a sum of skewed parts, a few of which may carry most of its error. */
import type { Recorder } from "../simulation/experiment.ts";
import { type Estimate, usableVariance } from "../statistics/estimate-row.ts";
import { failsCochransRule, limitsOf, marginOfError, type Spread } from "../statistics/skewed-limits.ts";
import { criticalValues, interpolatedCriticalValues } from "../statistics/student.ts";

/** How an estimate's error is spread over the parts of its sample. No figure has a unit. */
export interface Shape {
  parts: number;
  /** The covariance of the estimate with its variance estimate, over the cube of its standard error. */
  skew: number;
  /** The number of equal parts, each found by a rare chance, whose variance estimate would be as unsteady. */
  effectiveParts: number;
}

export interface ShapedEstimate extends Omit<Estimate, "estimator"> {
  shape?: Shape;
}

export type IntervalKind = "robust" | "textbook";

/** `deviations` are the parts' weighted values less what is expected of them; `unsampled` is 1 less a part's chance. */
export function shapeOf(deviations: ArrayLike<number>, unsampled: (part: number) => number): Shape {
  const parts = deviations.length;
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let part = 0; part < parts; part++) {
    const share = unsampled(part);
    const variance = share * deviations[part] * deviations[part];
    second += variance;
    third += variance * share * deviations[part];
    fourth += variance * share * variance;
  }
  return fourth > 0 && fourth < Infinity
    ? { parts, skew: third / (second * Math.sqrt(second)), effectiveParts: (second * second) / fourth }
    : { parts, skew: 0, effectiveParts: Infinity };
}

/** Whether an estimate that has an error fails Cochran's rule. */
export function isSkewed({ shape, variance }: ShapedEstimate): boolean {
  if (!shape || variance === 0 || Number.isNaN(variance)) return false;
  return failsCochransRule(shape.skew, shape.parts);
}

/** The degrees of freedom are no more than the variance estimate's steadiness warrants. */
function spreadOf(answer: ShapedEstimate): Spread {
  const { shape, degreesOfFreedom } = answer;
  return {
    variance: usableVariance(answer as Estimate),
    degreesOfFreedom: Math.min(degreesOfFreedom, Math.max(1, 2 * (shape?.effectiveParts ?? Infinity))),
    skewness: shape?.skew ?? 0,
    skewnessDegrees: degreesOfFreedom,
  };
}

/** The estimate with the limits of its robust interval, where it has an error. */
export function withRobustLimits<Answer extends ShapedEstimate>(
  answer: Answer,
  critical: (degrees: number) => number,
): Answer {
  const spread = spreadOf(answer);
  if (!answer.shape || !(spread.variance > 0)) return answer;
  return { ...answer, limits: limitsOf(answer.estimate, marginOfError(spread, critical)) };
}

/** Returns the function that records an estimate with the interval that `estimate` would give it. */
export function intervalRecorder({
  confidence,
  interval = "robust",
}: {
  confidence: number;
  interval?: IntervalKind;
}): (recorder: Recorder, target: number, answer: ShapedEstimate, isAmount: boolean) => void {
  const [exact, interpolated] = [criticalValues(confidence), interpolatedCriticalValues(confidence)];
  const critical = (degrees: number): number => (Number.isInteger(degrees) ? exact : interpolated)(degrees);
  return (recorder, target, answer, isAmount) => {
    const { estimate, variance, shape, degreesOfFreedom } = answer;
    const se = Math.sqrt(usableVariance(answer as Estimate));
    if (interval === "textbook" || !shape || !(se > 0)) {
      recorder.record(target, estimate, variance, se === 0 ? 0 : se * critical(degreesOfFreedom));
      return;
    }
    const { margin, shift } = marginOfError(spreadOf(answer), critical);
    const below = isAmount && estimate >= 0 ? Math.min(margin - shift, estimate) : margin - shift;
    recorder.record(target, estimate, variance, (margin + shift + below) / 2, (margin + shift - below) / 2);
  };
}
