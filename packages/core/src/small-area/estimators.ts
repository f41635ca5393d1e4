import type { Estimator } from "./answers.ts";
import { directEstimator } from "./direct.ts";
import type { EffectsKind } from "./effect-variances.ts";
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
  /** For a `hierarchical` estimator, the variances of its effects. */
  effects?: EffectsKind;
  /** Whether it is left out unless it is named. */
  isOnRequest?: boolean;
}

function hierarchicalWith(kind: EffectsKind): Omit<SmallAreaEstimator, "preference"> {
  const make = (fits: SampleFits): Estimator => {
    const { table, isTextbook } = fits;
    return hierarchicalEstimator({
      table,
      isTextbook,
      effects: () => fits.areaEffects(kind),
      region: () => fits.region,
    });
  };
  return { make: (fits) => fits.sloped(() => make(fits)), effects: kind, usesMap: true };
}

export const smallAreaEstimators = {
  direct: {
    make: (fits) => fits.onBothFrames((table) => directEstimator(table, fits.moments.design)),
    preference: 12,
    usesMap: false,
  },
  synthetic: { make: (fits) => fits.linear("synthetic"), preference: 11, usesMap: false },
  ratio: { make: (fits) => fits.linear("ratio"), preference: 8, usesMap: true },
  separate: { make: (fits) => fits.linear("separate"), preference: 9, usesMap: true },
  combined: { make: (fits) => fits.linear("combined"), preference: 10, usesMap: true },
  regression: { make: (fits) => fits.onBothFrames(regressionEstimator), preference: 7, usesMap: true },
  eblup: { make: (fits) => fits.modelled("eblup"), preference: 3, isChecked: true, usesMap: true },
  "eblup-adjusted": {
    make: (fits) => fits.modelled("eblup-adjusted"),
    preference: 4,
    isChecked: true,
    usesMap: true,
  },
  "eblup-scaled": {
    make: (fits) => fits.modelled("eblup-scaled"),
    preference: 5,
    isChecked: true,
    usesMap: true,
    needsAmount: true,
  },
  hierarchical: { ...hierarchicalWith("by-size"), preference: 1 },
  "survey-regression": {
    make: (fits) =>
      fits.sloped(() =>
        surveyRegressionEstimator(
          fits.table,
          () => fits.slopedModel(),
          () => fits.areaEffects("equal"),
        ),
      ),
    preference: 6,
    usesMap: true,
  },
  "hierarchical-equal": { ...hierarchicalWith("equal"), preference: 2, isOnRequest: true },
} satisfies Record<string, SmallAreaEstimator>;

export type EstimatorName = keyof typeof smallAreaEstimators;

export function traitsOf(name: EstimatorName): SmallAreaEstimator {
  return smallAreaEstimators[name];
}

/** The one to lead with comes first. */
export function byPreference(names: readonly EstimatorName[]): EstimatorName[] {
  return names.toSorted((a, b) => traitsOf(a).preference - traitsOf(b).preference);
}
