export * from "./dates.ts";
export * from "./derive.ts";
export * from "./formula.ts";
export * from "./limits.ts";
export * from "./terms.ts";
