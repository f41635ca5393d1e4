/** What the other areas suggest that an area's sampling variance is: a generalized variance function. */
import { isAmount } from "../statistics/index.ts";
import { type AreaData, Line, unweightedLine } from "./model.ts";

/**
 * A standard error on this many degrees of freedom counts as much as the variance function. It is many, because a
 * variance from skewed plots is far less steady than its degrees of freedom say, and errs with the estimate.
 */
export const borrowedDegrees = 50;

/**
 * c μ^a n^b for each area, by least squares on the logarithms of the variances above zero, and scaled to be right on
 * average. μ is the line's value and not the area's own estimate, with which its variance estimate rises and falls.
 * A larger sample cannot raise a variance, so n is left out if it seems to; it does for a total whose n was left to chance.
 */
export function expectedVariances(data: AreaData, sampleSizes?: Float64Array): Float64Array {
  const count = data.y.length;
  const logs = data.variances.map((own, area) =>
    own > 0 && !Number.isNaN(data.y[area]) ? Math.log(own) : Number.NaN,
  );
  const usable = [...logs.keys()].filter((area) => !Number.isNaN(logs[area]));
  const plain = unweightedLine(data);
  const level = data.y.map((_, area) => plain.valueAt(area));
  const typical = usable.reduce((total, area) => total + Math.abs(level[area]), 0) / usable.length;
  const hasLevel = typical > 0 && isAmount(data.y);
  const logLevel = level.map((own) => (hasLevel ? Math.log(Math.max(own, typical / 10)) : 0));
  const logSize = sampleSizes?.map((n) => Math.log(Math.max(1, n)));

  const common = { y: logs, variances: new Float64Array(count), group: new Int32Array(count), groupCount: 1 };
  // Each slope needs about five areas.
  const fit = (x: Float64Array[]): Line =>
    new Line({ ...common, x: x.slice(0, Math.floor(usable.length / 5)) }, 1);
  let line = fit(logSize ? [logSize, logLevel] : [logLevel]);
  if (logSize && !(line.slope(0).estimate < 0)) line = fit([logLevel]);
  const expected = logs.map((_, area) => Math.exp(line.valueAt(area)));
  const scale =
    usable.reduce((total, area) => total + data.variances[area] / expected[area], 0) / usable.length;
  return expected.map((own) => own * scale);
}

/** Each variance averaged with the expected one, by their degrees of freedom. */
export function smoothedVariances(
  variances: Float64Array,
  expected: Float64Array,
  sampleSizes: Float64Array,
): Float64Array {
  return variances.map((own, area) => {
    const degrees = Math.max(0, sampleSizes[area] - 1);
    return (degrees * own + borrowedDegrees * expected[area]) / (degrees + borrowedDegrees);
  });
}
