export { type IntervalFigures, IntervalTally } from "../../simulation/testing/intervals.ts";
export * from "./counties.ts";
export * from "./coverage.ts";
