import type { Estimator } from "./answers.ts";
import { directEstimator } from "./direct.ts";
import { hierarchicalEstimator } from "./hierarchical.ts";
import { regressionEstimator } from "./regression.ts";
import type { SampleFits } from "./sample-fits.ts";
import { surveyRegressionEstimator } from "./survey-regression.ts";

interface SmallAreaEstimator {
  make(fits: SampleFits): Estimator;
  /** Of those asked for, the lowest leads the result. */
  preference: number;
  usesMap: boolean;
  /** Whether its first auxiliary must never be below zero. */
  needsAmount?: boolean;
  /** Whether its error rests on a model that `hierarchical` relaxes, so that the two can be set side by side. */
  isChecked?: boolean;
}

export const smallAreaEstimators = {
  direct: {
    make: (fits) => fits.onBothFrames((table) => directEstimator(table, fits.moments.design)),
    preference: 11,
    usesMap: false,
  },
  synthetic: { make: (fits) => fits.linear("synthetic"), preference: 10, usesMap: false },
  ratio: { make: (fits) => fits.linear("ratio"), preference: 7, usesMap: true },
  separate: { make: (fits) => fits.linear("separate"), preference: 8, usesMap: true },
  combined: { make: (fits) => fits.linear("combined"), preference: 9, usesMap: true },
  regression: { make: (fits) => fits.onBothFrames(regressionEstimator), preference: 6, usesMap: true },
  eblup: { make: (fits) => fits.modelled("eblup"), preference: 2, isChecked: true, usesMap: true },
  "eblup-adjusted": {
    make: (fits) => fits.modelled("eblup-adjusted"),
    preference: 3,
    isChecked: true,
    usesMap: true,
  },
  "eblup-scaled": {
    make: (fits) => fits.modelled("eblup-scaled"),
    preference: 4,
    isChecked: true,
    usesMap: true,
    needsAmount: true,
  },
  hierarchical: {
    make: (fits) =>
      fits.sloped((model) =>
        hierarchicalEstimator({
          table: fits.table,
          isTextbook: fits.isTextbook,
          model,
          region: () => fits.region,
        }),
      ),
    preference: 1,
    usesMap: true,
  },
  "survey-regression": {
    make: (fits) => fits.sloped((model) => surveyRegressionEstimator(fits.table, model)),
    preference: 5,
    usesMap: true,
  },
} satisfies Record<string, SmallAreaEstimator>;

export type EstimatorName = keyof typeof smallAreaEstimators;

export function traitsOf(name: EstimatorName): SmallAreaEstimator {
  return smallAreaEstimators[name];
}

/** The one to lead with comes first. */
export function byPreference(names: readonly EstimatorName[]): EstimatorName[] {
  return names.toSorted((a, b) => traitsOf(a).preference - traitsOf(b).preference);
}
