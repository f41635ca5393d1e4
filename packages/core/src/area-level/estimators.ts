/** In the order of a variable's rows. The first that is asked for leads. */
export const areaLevelEstimators = {
  "fay-herriot-smoothed": { usesModel: true, needsSampleSizes: true },
  "fay-herriot": { usesModel: true, needsSampleSizes: false },
  direct: { usesModel: false, needsSampleSizes: false },
} satisfies Record<string, { usesModel: boolean; needsSampleSizes: boolean }>;

export type AreaLevelEstimator = keyof typeof areaLevelEstimators;
