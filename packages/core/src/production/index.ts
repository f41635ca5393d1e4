export * from "./production.ts";
