/** The flags and warnings of `--benchmark`. */
import { formatNumber, type Warn } from "@areaframe/base";
import { type Benchmark, type Estimate, isFarFrom } from "@areaframe/core/statistics";

export const benchmarkFlags = {
  benchmarked: "Scaled with its error so that the areas add up to the official total.",
  "official-total":
    "This is the official total that was given, with the error given by --benchmark-se, if any.",
  "not-benchmarked": "This estimator has no positive total for the whole region, so it cannot be scaled.",
};

/** `region` is the recommended estimator's total before scaling. */
export function checkBenchmark(
  { benchmark, benchmarkSe }: Partial<Benchmark>,
  region: Estimate,
  warn: Warn,
): void {
  if (benchmark === undefined) return;
  if (benchmarkSe === undefined) {
    warn(
      "benchmark-taken-as-exact",
      "--benchmark is taken as exact. If it is itself an estimate, the areas' intervals are too narrow: give its standard error with --benchmark-se, or 0 for a census.",
    );
  }
  if (isFarFrom(region, { benchmark, benchmarkSe })) {
    warn(
      "benchmark-far",
      `--benchmark ${formatNumber(benchmark)} is more than three standard errors from the survey's ${formatNumber(region.estimate)}. Check that it has the same unit and covers the same land.`,
    );
  }
}
