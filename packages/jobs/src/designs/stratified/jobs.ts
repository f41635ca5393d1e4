export { drawStratified } from "./draw-job.ts";
export { estimateStratified } from "./estimate-job.ts";
export { evaluateStratified } from "./evaluate-job.ts";
