export * from "./assessment.ts";
export * from "./error-matrix.ts";
export * from "./estimators.ts";
export * from "./hidden.ts";
export * from "./limits.ts";
export * from "./sample.ts";
export * from "./totals.ts";
