export * from "./counties.ts";
export * from "./coverage.ts";
