export { type Finding, RingKernel } from "./search.ts";
