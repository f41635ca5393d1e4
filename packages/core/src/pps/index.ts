export * from "./collapse.ts";
export * from "./design.ts";
export * from "./draw.ts";
export * from "./estimators.ts";
export * from "./evaluate.ts";
export * from "./experiment.ts";
export * from "./units.ts";
