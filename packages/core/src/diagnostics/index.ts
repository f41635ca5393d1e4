export * from "./fit.ts";
export * from "./formula-check.ts";
export * from "./known-total.ts";
export * from "./ranking.ts";
