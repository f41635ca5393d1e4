/** `areaframe`: runs anywhere, on the data that it is handed, on the calling thread. */
import { runJob } from "@areaframe/jobs";
import { jobFunctions } from "./job-functions.ts";

export * from "./common.ts";

export const {
  acreage,
  count,
  drawAdaptive,
  drawPps,
  drawStratified,
  drawTwoPhase,
  estimateAdaptive,
  estimateMapAccuracy,
  estimatePps,
  estimateSmallArea,
  estimateStratified,
  estimateTwoPhase,
  evaluateAdaptive,
  evaluatePps,
  evaluateSmallArea,
  evaluateStratified,
  evaluateTwoPhase,
} = jobFunctions(runJob);
