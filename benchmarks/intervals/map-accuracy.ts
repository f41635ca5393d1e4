/** How often the 95% intervals of `estimate map-accuracy` hold, on simulated maps with a rare or a common class. */
import { coverageOf, populations } from "../../packages/core/src/map-accuracy/testing/coverage.ts";
import type { Workload } from "../harness.ts";

const replicates = 1500;

const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;

export const run: Workload = async function* () {
  for (const [name, strata] of Object.entries(populations)) {
    const { area, overall, users, producers } = coverageOf(strata, replicates, 1);
    const accuracies = [overall, users, producers];
    yield {
      name: `map-accuracy, ${name}`,
      figure: `area ${percent(area.robust)} (textbook ${percent(area.textbook)}), ${area.width.toFixed(2)}× as wide; overall, user's and producer's ${accuracies.map(({ robust }) => percent(robust)).join(", ")}`,
      target: "93%",
      met: [area, ...accuracies].every(({ robust }) => robust >= 0.93),
    };
  }
};
