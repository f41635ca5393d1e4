export * from "./allocate.ts";
export * from "./apportion.ts";
export * from "./balance-credit.ts";
export * from "./collapse.ts";
export * from "./local-pivotal.ts";
export * from "./place-tree.ts";
export * from "./rotate.ts";
export * from "./sampler.ts";
