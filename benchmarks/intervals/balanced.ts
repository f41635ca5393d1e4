/** How often the intervals of a spatially balanced sample hold, on simulated grids with and without a pattern. */

import { Random } from "@areaframe/core/statistics";
import { runJob } from "@areaframe/jobs";
import { evaluateStratified } from "@areaframe/jobs/framework/job-list";
import { widthOverNeeded } from "../../packages/core/src/simulation/testing/intervals.ts";
import { describeWidth } from "../design-coverage.ts";
import type { Workload } from "../harness.ts";

const side = 36;
const replicates = 1000;

/** A smooth surface of unit variance, with waves of about this many cells. */
function surface(length: number, random: Random): (row: number, col: number) => number {
  const waves = Array.from({ length: 50 }, () => [
    (2 * random.normal()) / length,
    (2 * random.normal()) / length,
    2 * Math.PI * random.uniform(),
  ]);
  return (row, col) => waves.reduce((total, [a, b, c]) => total + Math.cos(a * row + b * col + c), 0) / 5;
}

function population(): Record<string, number>[] {
  const random = new Random(1);
  const [broad, patchy, fine, land] = [20, 7, 2, 10].map((length) => surface(length, random));
  return Array.from({ length: side * side }, (_, unit) => {
    const [row, col] = [Math.floor(unit / side) + 1, (unit % side) + 1];
    const x = 50 * Math.exp(0.4 * random.normal());
    return {
      row,
      col,
      x,
      stratum: land(row, col) > 0.4 ? 1 : 2,
      "no pattern": x + 15 * random.normal() + 60,
      "a trend": x + 3 * row + 5 * random.normal(),
      "a map that errs by region": x * (1.2 + 0.25 * broad(row, col)) + 3 * random.normal(),
      "fine grain": x + 15 * fine(row, col) + 60,
      "skewed patches": x * Math.exp(0.7 * patchy(row, col) + 0.3 * random.normal()),
      "a clustered crop": x * Math.max(0, patchy(row, col) - 0.5),
    };
  });
}

export const run: Workload = async function* () {
  const units = population();
  const y = Object.keys(units[0]).slice(4);
  for (const n of ["1=15,2=15", "1=90,2=20", "1=150,2=150"]) {
    const design = { stratum: "stratum", n, selection: "balanced", replicates };
    const { rows } = await runJob(evaluateStratified, {
      population: units,
      y,
      x: "x",
      estimator: "regression",
      ...design,
    });
    for (const { variable, coverage, gainFromBalance, meanVarianceEstimate, mse, width } of rows) {
      const stated = (Number(meanVarianceEstimate) / Number(mse)).toFixed(2);
      yield {
        name: `${variable}, n ${n}`,
        figure: `${(100 * Number(coverage)).toFixed(1)}% hold, ${describeWidth(widthOverNeeded([{ width: Number(width), mse: Number(mse) }]))}; gain ${Number(gainFromBalance).toFixed(2)}×; stated variance ${stated} of the true`,
      };
    }
  }
};
