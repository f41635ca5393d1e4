export * from "./domains.ts";
export * from "./estimators.ts";
export * from "./evaluate.ts";
export * from "./experiment.ts";
export * from "./population.ts";
export * from "./sample.ts";
export * from "./totals.ts";
