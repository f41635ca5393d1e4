export * from "./join.ts";
export * from "./read.ts";
export * from "./table.ts";
