export * from "./assessment.ts";
export * from "./error-matrix.ts";
export * from "./estimators.ts";
