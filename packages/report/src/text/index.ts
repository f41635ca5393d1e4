export * from "./layout.ts";
export * from "./result-text.ts";
