export * from "./expected-errors.ts";
export * from "./select.ts";
export * from "./sizes.ts";
export { extendSelection } from "./top-up.ts";
