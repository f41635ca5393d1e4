export * from "./allocate.ts";
export * from "./apportion.ts";
export * from "./collapse.ts";
export * from "./sampler.ts";
