/** Each job under its name in the library, with its own types. */
export { acreageJob as acreage } from "./acreage/acreage-job.ts";
export {
  drawAdaptiveJob as drawAdaptive,
  estimateAdaptiveJob as estimateAdaptive,
  evaluateAdaptiveJob as evaluateAdaptive,
} from "./adaptive/jobs.ts";
export { countJob as count } from "./count/count-job.ts";
export { estimateMapAccuracyJob as estimateMapAccuracy } from "./map-accuracy/estimate-job.ts";
export {
  drawPpsJob as drawPps,
  estimatePpsJob as estimatePps,
  evaluatePpsJob as evaluatePps,
} from "./pps/jobs.ts";
export { estimateSmallAreaJob as estimateSmallArea } from "./small-area/estimate-job.ts";
export { evaluateSmallAreaJob as evaluateSmallArea } from "./small-area/evaluate-job.ts";
export { drawStratifiedJob as drawStratified } from "./stratified/draw-job.ts";
export { estimateStratifiedJob as estimateStratified } from "./stratified/estimate-job.ts";
export { evaluateStratifiedJob as evaluateStratified } from "./stratified/evaluate-job.ts";
export {
  drawTwoPhaseJob as drawTwoPhase,
  estimateTwoPhaseJob as estimateTwoPhase,
  evaluateTwoPhaseJob as evaluateTwoPhase,
} from "./two-phase/jobs.ts";
