export * from "./area-names.ts";
export * from "./classes.ts";
export { wordsOf } from "./components-table.ts";
export * from "./details.ts";
export { contenderNames } from "./evaluate-tables.ts";
export * from "./footnotes.ts";
export * from "./reading.ts";
export * from "./tables.ts";
export * from "./view.ts";
