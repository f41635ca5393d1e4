export * from "./averages.ts";
export * from "./free-draws.ts";
export * from "./probabilities.ts";
