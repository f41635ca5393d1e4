/** The region and the areas under each estimator, as derived figures take them. */
import { flagsRaised } from "@areaframe/base";
import { type Term, valueAt } from "@areaframe/core/derived";
import { limitsOf, marginOfError, sum } from "@areaframe/core/statistics";
import { DomainEstimator, sumMargins, uncalibrated, unseenClusters } from "@areaframe/core/stratified";
import type { Place } from "../shared/derived/rows.ts";
import { rowSettings } from "../shared/row-settings.ts";
import type { Answer } from "./answers.ts";
import { classicAnswers } from "./classic-answers.ts";
import { classicOf, type Survey } from "./estimate-items.ts";
import type { EstimateOptions } from "./options.ts";
import type { StratifiedSample } from "./read-sample.ts";
import { type DomainAnswerer, domainAnswerers } from "./weighted-answers.ts";

/** The estimators of a stratified simple random sample, each of which is linear in its item. */
function classicAnswerers(
  sample: StratifiedSample,
  survey: Survey,
  options: EstimateOptions,
): DomainAnswerer[] {
  const { design, groups } = survey;
  const rows = sample.cluster.map((_, row) => row);
  const { critical, scale } = rowSettings(options, sum(sample.sizes));
  return classicOf(sample, survey).map((estimator) => {
    const answers = classicAnswers(sample, groups, [estimator], options);
    const extent = new DomainEstimator(design, uncalibrated(design.weights)).estimate(
      design.weights,
      rows,
      "total",
    );
    const answerOf = (y: Float64Array): Answer => {
      const [{ skewness = 0, ...total }] = answers(y);
      const scaled = {
        ...total,
        skewness,
        estimate: total.estimate * scale,
        variance: total.variance * scale ** 2,
      };
      return { ...scaled, limits: limitsOf(scaled.estimate, marginOfError(scaled, critical)) };
    };
    return { estimator, area: null, rows, answerOf: (y) => ({ answer: answerOf(y), extent }) };
  });
}

export function placesOf(
  sample: StratifiedSample,
  survey: Survey,
  flagsOfEstimator: (estimator: string) => string[],
  options: EstimateOptions,
): Place[] {
  const unseen = unseenClusters(options.confidence);
  const isMean = options.statistic === "mean";
  const y = new Float64Array(sample.weights.length);
  const answerers = [
    ...classicAnswerers(sample, survey, options),
    ...domainAnswerers(sample, survey.design, survey.weightings, options),
  ];
  return answerers.map(({ estimator, area, rows, answerOf }) => {
    const ofSum = (terms: readonly Term[]): ReturnType<typeof answerOf> => {
      for (const row of rows) y[row] = valueAt(terms, row);
      return answerOf(y);
    };
    return {
      estimator,
      area,
      n: rows.length,
      units: rows,
      domain: {
        estimate: (values) => answerOf(values).answer.estimate,
        errorOf(terms) {
          const { answer, extent } = ofSum(terms);
          const { variance, degreesOfFreedom } = answer;
          if (extent.clusters < rows.length) {
            for (const row of rows) y[row] = Number(y[row] !== 0);
            extent.patchShare = answerOf(y).extent.patchShare;
          }
          return { variance, degreesOfFreedom, ...sumMargins(answer, terms, { ...extent, isMean }, unseen) };
        },
      },
      flagsOf({ terms }) {
        const { answer, extent } = ofSum(terms);
        const isAbsent = terms.some(
          ({ variable, values }) => variable.partition && rows.every((row) => values[row] === 0),
        );
        const notFound = flagsRaised({ "label-not-found": isAbsent && extent.typicalWeight !== 0 });
        // What labels can add has bounds, so their limits allow for any skew.
        const isBounded =
          terms.every(({ variable }) => variable.scale === "share") && options.interval === "robust";
        const flags = answer.flags.filter((flag) => !isBounded || flag !== "skewed-sample");
        return [...flags, ...notFound, ...flagsOfEstimator(estimator)];
      },
    };
  });
}
