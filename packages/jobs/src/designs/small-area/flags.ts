import { mostModelStrata } from "@areaframe/core/small-area";
import { estimateFlags } from "@areaframe/core/statistics";

/** An area is flagged when more than this share of it is extrapolated, or was not seen. */
export const notableShare = 0.1;

export const smallAreaFlags: Record<string, string> = {
  ...estimateFlags,
  unsampled: "No segment was sampled here: there is no direct estimate, and the others rest on other areas.",
  "empty-area": "The frame gives this area no segments, so its total is zero and it has no mean.",
  "excludes-bias": "The error leaves out this estimator's bias, so the interval may be far too narrow.",
  "conservative-variance": "This variance overstates the error, so the interval is wider than it need be.",
  "negative-estimate": "The estimate is below zero, although no sampled value is.",
  extrapolated: "Over a tenth of the area has a mapped mean outside the range of its stratum's sample.",
  "partly-unseen":
    "Over a tenth is under cloud or off the map, and counts as its stratum's mapped share; the error does not allow for the land not seen.",
  oversampled: "Part of the area has more sampled segments than its size, which is not a whole number.",
  "collapsed-strata": "A stratum here has one sampled segment, and its variance is borrowed from another.",
  "stratum-unsampled":
    "It depends on a stratum with no sample, for which only a borrowed line gives an estimate.",
  "synthetic-stratum": "In a stratum where the auxiliary is zero or the same in every area, it was not used.",
  "no-within-variance": "No area has two segments in one of the strata, so the 1978 variance is undefined.",
  "no-variance": "A stratum has too few segments to show the spread about its line, so there is no variance.",
  "auxiliary-dropped":
    "An auxiliary that is constant in the sample, or follows from the others, was left out.",
  "not-fitted": `The model needs sampled areas that differ within a stratum, an area with several segments, and at most ${mostModelStrata} strata.`,
  "no-area-effect":
    "The variance between areas was estimated as zero, so the error may be too small: see eblup-adjusted.",
  "perfect-fit": "The model fits every sampled segment exactly, so the sample shows no error.",
  benchmarked: "Scaled with its error so that the areas add up to the official total; the CV is unchanged.",
  "official-total": "This is the official total that was given, so it has no error from this survey.",
  "not-benchmarked": "This estimator has no positive total for the region, so it cannot be scaled.",
};
