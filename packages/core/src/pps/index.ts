export * from "./collapsed.ts";
export * from "./design.ts";
export * from "./draw.ts";
export * from "./evaluate.ts";
export * from "./experiment.ts";
export * from "./units.ts";
