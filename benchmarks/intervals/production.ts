/** The intervals of production and yield. The yields are simulated; the land is real where the outside data is present. */
import { formatPercent } from "@areaframe/base";
import { tryProduction, type YieldModel } from "../../packages/core/src/production/testing/study.ts";
import { allocate } from "../../packages/core/src/sampling/index.ts";
import type { Census } from "../../packages/core/src/small-area/index.ts";
import { crops, simulateLand, unevenSample } from "../../packages/core/src/small-area/testing/land.ts";
import type { Finding, Workload } from "../harness.ts";
import { realYears } from "./change.ts";

const replicates = Number(process.env.REPLICATES ?? 2000);
const target = 0.93;

function finding(
  name: string,
  land: Census,
  sampleSizes: number[],
  share: number,
  model?: YieldModel,
): Finding {
  const trial = tryProduction(land, sampleSizes, share, replicates, model);
  const [production, yields] = [trial.production, trial.yield].map((held) =>
    Object.entries(held)
      .map(([level, coverage]) => `${level} ${formatPercent(coverage)}`)
      .join(", "),
  );
  return {
    name: `${name}, ${Math.round(trial.cuts)} cuts`,
    figure: `production: ${production}, bias ${formatPercent(trial.bias)}; yield: ${yields}`,
    target: formatPercent(target, 0),
    met: Math.min(...Object.values(trial.production), ...Object.values(trial.yield)) >= target,
  };
}

export const run: Workload = async function* () {
  for (const province of ["free-state", "western-cape"]) {
    const land = realYears(province)?.[1];
    if (!land) {
      yield { name: province, figure: "not run: see docs/reference/test-data.md" };
      continue;
    }
    for (const [n, share] of [
      [300, 0.5],
      [300, 0.2],
      [100, 0.2],
    ])
      yield finding(`${province}, n = ${n}`, land, allocate(n, land.frame.stratumSize), share);
    yield finding(
      `${province}, n = 300, shared weather`,
      land,
      allocate(300, land.frame.stratumSize),
      0.5,
      "weather",
    );
  }
  for (const [i, [name, crop]] of Object.entries(crops).entries())
    yield finding(
      `Simulated, ${name}`,
      simulateLand(crop, i + 1),
      unevenSample,
      name.includes("rare") ? 1 : 0.4,
    );
};
