/** `areaframe/node`: the same functions, which here also take paths and use threads. */
import { runJobOnNode } from "@areaframe/runner";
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
} = jobFunctions(runJobOnNode);
