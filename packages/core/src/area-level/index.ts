export type { Prediction } from "./adding-up.ts";
export * from "./diagnostics.ts";
export * from "./direct.ts";
export * from "./estimators.ts";
export * from "./fay-herriot.ts";
export * from "./model.ts";
export * from "./variance-function.ts";
