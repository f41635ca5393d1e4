import { type EstimateRow, formatPercent, type Result } from "@areaframe/base";
import { mean, sum } from "@areaframe/core/statistics";
import type { Scene } from "./scene.ts";

/** A result of `acreage` on a scene, labelled as simulated, with the truth in each row and how near it came. */
export function withTruth(result: Result, counties: Scene["truth"]): Result {
  const truths = new Map<string | null, number>(counties.map(({ county, wheat }) => [county, wheat]));
  truths.set(null, sum([...truths.values()]));
  const rows = (result.rows as EstimateRow[]).map((row) => ({
    ...row,
    truth: truths.get(row.area) as number,
  }));
  const [estimated, counted] = [result.details.recommended, "pixel-count"].map((name) =>
    rows.filter(({ estimator, area }) => estimator === name && area !== null),
  );
  const missOf = (own: typeof rows): string =>
    formatPercent(mean(own.map(({ estimate, truth }) => Math.abs(Number(estimate) / truth - 1))));
  const held = estimated.filter(
    ({ lower, upper, truth }) => Number(lower) <= truth && truth <= Number(upper),
  );
  const [answer, ...more] = result.details.summary;
  const summary = [
    `Simulated map and survey, in real Kansas counties. ${answer}`,
    ...more,
    `Against the simulated truth, the estimates miss by ${missOf(estimated)} on average and the pixel counts by ${missOf(counted)}; ${held.length} of ${estimated.length} intervals hold it.`,
  ];
  return { ...result, rows, details: { ...result.details, summary } };
}
