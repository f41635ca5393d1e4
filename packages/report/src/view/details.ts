/**
 * The parts of `details` that views draw, taken from the types of the jobs that give them.
 * Each part names all of those jobs, so that a field renamed in any one of them does not compile.
 */
import { compareLabels, type Result } from "@areaframe/base";
import type { ResultOf } from "@areaframe/jobs/framework/job";
import type * as jobs from "@areaframe/jobs/framework/job-list";

type JobName = keyof typeof jobs;
export type DetailsOf<Name extends JobName> = ResultOf<(typeof jobs)[Name]>["details"];

/** Fields that every one of these jobs has. */
type From<Name extends JobName, Key extends keyof DetailsOf<Name>> = Pick<DetailsOf<Name>, Key>;

type AreaEstimates = "acreage" | "estimateSmallArea";
type Evaluations = Extract<JobName, `evaluate${string}`>;
type WeightedStrata =
  | "drawStratified"
  | "drawTwoPhase"
  | "estimateStratified"
  | "estimateTwoPhase"
  | "evaluateSmallArea"
  | "evaluateStratified";

type StratumOf<Name extends AreaEstimates | WeightedStrata | "drawPps"> = DetailsOf<Name>["strata"][number];
type Stratum = Pick<StratumOf<AreaEstimates | WeightedStrata | "drawPps">, "stratum" | "size" | "n"> &
  Partial<Pick<StratumOf<WeightedStrata>, "weight"> & Pick<StratumOf<"drawPps">, "psu">>;

type SmallAreaParts = From<AreaEstimates, "variables"> &
  From<AreaEstimates | "evaluateSmallArea", "outlines"> &
  From<"evaluateSmallArea", "averages">;
type AdaptiveParts = From<"drawAdaptive" | "estimateAdaptive", "grid" | "units" | "networks">;
type MapAccuracyParts = From<
  "estimateMapAccuracy",
  | "regionArea"
  | "excludedAreas"
  | "errorMatrix"
  | "overallAccuracy"
  | "classAccuracy"
  | "accuracyFlags"
  | "points"
>;
type StratifiedParts = From<"evaluateStratified", "targetCv">;
type CommonParts = From<"acreage" | "estimateMapAccuracy", "unit"> &
  From<Evaluations, "baseline"> & { strata: Stratum[] };

/** Each part is there only for the jobs that have it. */
export type ShownDetails = Partial<
  CommonParts & SmallAreaParts & AdaptiveParts & MapAccuracyParts & StratifiedParts
>;

export type Scatter = SmallAreaParts["variables"][number]["scatter"];
export type GridUnit = AdaptiveParts["units"][number];
export type Accuracy = MapAccuracyParts["classAccuracy"][number]["usersAccuracy"];

export function detailsOf(result: Result): ShownDetails {
  return result.details as ShownDetails;
}

/** The result has its strata in the order of the file, and people look for them by name. */
export function strataByName(result: Result): Stratum[] {
  return (detailsOf(result).strata ?? []).toSorted((a, b) => compareLabels(a.stratum ?? "", b.stratum ?? ""));
}
