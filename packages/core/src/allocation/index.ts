export * from "./plan.ts";
export * from "./problem.ts";
export * from "./whole.ts";
