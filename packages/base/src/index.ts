export * from "./area-labels.ts";
export * from "./error.ts";
export * from "./names.ts";
export * from "./result.ts";
export * from "./rounding.ts";
export * from "./row-batches.ts";
export * from "./source.ts";
export * from "./text.ts";
