export * from "./footnotes.ts";
export * from "./groups.ts";
export * from "./reading.ts";
export * from "./tables.ts";
export * from "./view.ts";
