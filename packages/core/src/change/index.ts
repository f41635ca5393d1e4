export * from "./compare.ts";
export * from "./season.ts";
