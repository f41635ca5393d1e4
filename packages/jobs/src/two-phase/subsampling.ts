import { AreaframeError, type Warn } from "@areaframe/base";
import { sampleVariance } from "@areaframe/core/statistics";
import { type TwoPhasePlan, valuesAt } from "@areaframe/core/two-phase";
import type { Options } from "../job.ts";
import { isTotal, resolveSampleSizes, strataNamed, type TableStrata } from "../stratified/design.ts";
import type { subsamplingOptions } from "./options.ts";

/** The second phase that `--n` or `--rate` asks for. `x` gives the spreads for Neyman's allocation. */
export function resolveSubsampling(
  { n, rate, allocation }: Options<typeof subsamplingOptions>,
  strata: TableStrata,
  x: Float64Array | undefined,
  warn: Warn,
): TwoPhasePlan["subsampling"] {
  if (allocation && (n === undefined || !isTotal(n))) {
    const message = "--allocation shares out a total. Give one, as in --n 100, or leave --allocation out.";
    throw new AreaframeError("usage", message, { option: "allocation" });
  }
  if (rate !== undefined && n === undefined) {
    if (rate > 1)
      warn("rate-above-one", `--rate ${rate} is above 1, so every tract is taken. A fifth is 0.2.`);
    return { rate };
  }
  if (n === undefined || rate !== undefined) {
    const message = "Give the size of the subsample by either --n or --rate, but not both.";
    throw new AreaframeError("usage", message, { option: "n" });
  }
  if (allocation === "neyman" && !x) {
    const message =
      "--allocation neyman needs --x, a first-phase value whose spread it measures in each stratum.";
    throw new AreaframeError("usage", message, { option: "x" });
  }
  const deviations =
    x && allocation === "neyman"
      ? strata.members.map((tracts) => Math.sqrt(sampleVariance(valuesAt(x, tracts))))
      : undefined;
  const sizes = resolveSampleSizes(n, { ...strata, deviations }, warn);
  const lone = strata.names.filter((_, stratum) => sizes[stratum] === 1 && strata.sizes[stratum] > 1);
  if (lone.length) {
    warn(
      "lone-strata",
      `One tract in ${strataNamed(lone)} gives no variance. Ask for at least two a stratum.`,
    );
  }
  return { sizes };
}
