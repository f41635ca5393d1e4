/** The method behind each family of jobs, for a reader who has only the report. */
const smallArea =
  "Each area's estimate borrows from the whole survey through the map. The hierarchical estimator fits a line to each stratum for how the ground follows the map, and a correction for each area, and makes the areas add up to the region's regression estimate, whose error is by the jackknife. Its intervals hold on average over areas rather than in each; those of survey-regression are wider, and hold in each. The eblup estimators fit one line by REML (Battese, Harter and Fuller 1988). The synthetic, ratio, separate and combined estimators are those of Cárdenas, Blanchard and Craig (1978), whose errors leave out bias.";

/** By the job's whole name, or else its design. */
const methods: [name: string, text: string][] = [
  ["acreage", `The crop's pixels were counted in every area and every surveyed segment. ${smallArea}`],
  [
    "count",
    "Each pixel is counted in the polygon that holds its centre or, with the coverage rule, by the exact share of it that is inside. Hectares are areas on the ellipsoid. A count repeats the map's errors: it is not an estimate of what is on the ground.",
  ],
  [
    "average",
    "Each pixel with data is weighted by its area on the ellipsoid, in the polygon that holds its centre or, with the coverage rule, by the exact share of it that is inside. A mean repeats the raster's errors: it is not an estimate of what is on the ground.",
  ],
  [
    "frame",
    "The region was cut into squares of one ground area. A piece under half a square joins a neighbour in the same area and stratum, so that all the land lies in exactly one segment. Mapped hectares repeat the map's errors: they are an auxiliary for a survey, not estimates.",
  ],
  [
    "points",
    "Pixels were drawn at random within each mapped class, without replacement and with chances in proportion to ground area. A planned size follows Olofsson and others (2014). The expected errors rest on the accuracies assumed, and are not estimates.",
  ],
  ["small-area", smallArea],
  [
    "area-level",
    "Each area's direct estimate is drawn toward a regression on the covariates, the more so the larger its standard error (Fay and Herriot 1979). The variance between areas is found by REML, and the intervals allow for its uncertainty. Where sample sizes are known, the standard errors are first smoothed across areas.",
  ],
  [
    "stratified",
    "Units are drawn at random within strata, and each stands for its stratum's unsampled units. The ratio and regression estimators use an auxiliary whose total is known (Cochran 1977). Weighted totals take the linearized variance between clusters within strata. Unless the textbook's were asked for, intervals use Satterthwaite's degrees of freedom and reach further on the side of any skew, and the regression's variance is the jackknife's.",
  ],
  [
    "draw stratified",
    "Within a stratum every unit had the same chance, and a drawn unit's weight is the number of units that it stands for. The selection is simple random, systematic from a random start, or balanced by the local pivotal method (Grafström, Lundström and Schelin 2012), as the options say.",
  ],
  [
    "map-accuracy",
    "Reference points were drawn at random within strata, and each stratum's area is shared out by what its points truly are (Olofsson and others 2014; Stehman 2014). Unless the textbook's were asked for, intervals allow for a rare class hidden in a large stratum. For counties, beta-binomial borrows strength from the other counties' points, and direct uses a county's own alone.",
  ],
  [
    "two-phase",
    "Segments are drawn at random, their tracts are sorted into strata, and each stratum is subsampled across segments. The variance has between-segment, within-segment and covariance parts (Cochran and Huddleston).",
  ],
  [
    "pps",
    "One primary unit (PSU) is drawn in each stratum with probability proportional to its size, and its segments are subsampled so that all have the same chance (Boyd). A variance from one sample needs strata collapsed in groups, and tends to be too large.",
  ],
  [
    "adaptive",
    "Initial units are drawn at random, and each unit that meets the condition brings in its neighbours (Thompson 1990). The -plus and -rb estimators average over the initial samples that would have given the same data (Chao, Lin and Chiang 2008).",
  ],
];

const byVerb: Record<string, string> = {
  evaluate:
    "The design was tried on a population whose values are all known. Each row says whether its figures are exact, approximate or simulated.",
  estimate: "The CV is the standard error as a share of the estimate.",
};

export function methodOf(job: string): string[] {
  const [verb, design = verb] = job.split(" ");
  const closing =
    verb === "acreage" ? byVerb.estimate : verb === "estimate" || verb === "evaluate" ? byVerb[verb] : [];
  const own = methods.some(([name]) => name === job) ? job : design;
  return [...methods.flatMap(([name, text]) => (name === own ? text : [])), closing].flat();
}
