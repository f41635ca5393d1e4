export * from "./error-matrix.ts";
export * from "./estimators.ts";
