import type { Warn } from "@areaframe/base";
import { sampleStandardDeviation, valuesAt } from "@areaframe/core/statistics";
import type { TwoPhasePlan } from "@areaframe/core/two-phase";
import { usageError } from "../framework/usage.ts";
import { isTotal, resolveSampleSizes } from "../shared/sample-sizes.ts";
import type { TableStrata } from "../shared/strata.ts";
import { warnOfLoneStrata } from "../shared/variance-groups.ts";
import { warnOfRateAboveOne } from "./flags.ts";
import type { SubsamplingOptions } from "./options.ts";

/** The second phase that `--n` or `--rate` asks for. The spread of `x` guides Neyman's allocation. */
export function resolveSubsampling(
  { n, rate, allocation }: SubsamplingOptions,
  strata: TableStrata,
  x: Float64Array | undefined,
  warn: Warn,
): TwoPhasePlan["subsampling"] {
  if (allocation && (n === undefined || !isTotal(n)))
    throw usageError("allocation", "shares out a total. Give one, as in --n 100.");
  if (rate !== undefined) {
    if (n !== undefined)
      throw usageError("rate", "and --n both set the size of the subsample. Leave out one.");
    if (rate > 1) warnOfRateAboveOne(rate, warn);
    return { rate };
  }
  if (n === undefined) throw usageError("n", "or --rate must give the size of the subsample.");
  if (allocation === "neyman" && !x) {
    throw usageError("allocation", "neyman needs --x: a first-phase value that varies as the item does.");
  }
  const values = allocation === "neyman" ? x : undefined;
  const deviations =
    values && strata.members.map((tracts) => sampleStandardDeviation(valuesAt(values, tracts)));
  const sizes = resolveSampleSizes(n, { ...strata, deviations }, warn);
  warnOfLoneStrata({ ...strata, sampleSizes: sizes }, warn);
  return { sizes };
}
