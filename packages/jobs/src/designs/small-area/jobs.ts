export { estimateSmallArea } from "./estimate-job.ts";
export { evaluateSmallArea } from "./evaluate-job.ts";
