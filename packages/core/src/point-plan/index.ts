export * from "./expected-errors.ts";
export * from "./guesses.ts";
export * from "./margin.ts";
export * from "./rehearsal.ts";
export * from "./select.ts";
export * from "./sizes.ts";
export { extendSelection } from "./top-up.ts";
