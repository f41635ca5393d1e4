export * from "./dates.ts";
export * from "./derive.ts";
export * from "./formula.ts";
export * from "./terms.ts";
