export * from "./evaluate-row.ts";
export * from "./experiment.ts";
export * from "./tally.ts";
