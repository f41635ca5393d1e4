/** `evaluate small-area` beside an R loop that only fits nlme, and `estimate small-area` on a large survey. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Segment, simulatePopulation } from "../../packages/core/src/small-area/testing/population.ts";
import {
  areaframe,
  assertAgree,
  dataFolder,
  describeTiming,
  type Finding,
  requirePeer,
  root,
  speedup,
  timeProcesses,
  type Workload,
} from "../harness.ts";

const columns = ["--area", "county", "--stratum", "stratum", "--y", "hectares", "--x", "pixels"];
const frameColumns = ["--frame-size", "segments", "--frame-total", "pixels"];

function write(name: string, lines: string[]): string {
  const path = join(dataFolder, `small-area-${name}.csv`);
  writeFileSync(path, `${lines.join("\n")}\n`);
  return path;
}

function writeSegments(name: string, segments: Segment[]): string {
  const lines = segments.map(
    ({ area, stratum, hectares, pixels }) => `${area},${stratum},${hectares},${pixels}`,
  );
  return write(name, ["county,stratum,hectares,pixels"].concat(lines));
}

/** The frame of a region in which each of these segments stands for `weight` like it. */
function writeFrame(name: string, segments: Segment[], weight: number): string {
  const cells = new Map<string, [number, number]>();
  for (const { area, stratum, pixels } of segments) {
    const [size, total] = cells.get(`${area},${stratum}`) ?? [0, 0];
    cells.set(`${area},${stratum}`, [size + weight, total + weight * pixels]);
  }
  return write(name, ["county,stratum,segments,pixels"].concat([...cells].map((cell) => cell.join())));
}

function largeEstimate(): Finding {
  const recipe = { seed: 1, areas: 3000, segmentsPerArea: 34, effect: 3, error: 8 };
  const segments = simulatePopulation(recipe).slice(0, 100_000);
  const last = segments[segments.length - 1].area;
  const unsampled = Array.from({ length: 2999 - last }, (_, i) => ({ ...segments[i], area: last + 1 + i }));
  const frame = writeFrame("large-frame", segments.concat(unsampled), 20);
  const sample = writeSegments("large-sample", segments);
  const [timing] = timeProcesses([
    areaframe(
      "estimate",
      "small-area",
      sample,
      ...columns,
      "--frame",
      frame,
      ...frameColumns,
      "--format",
      "json",
    ),
  ]);
  const { rows } = JSON.parse(timing.output) as {
    rows: { area: string | null; estimator: string; estimate: number }[];
  };
  const areas = rows.filter(({ area, estimator }) => area !== null && estimator === "eblup");
  const truth = segments.concat(unsampled).reduce((total, { hectares }) => total + 20 * hectares, 0);
  assertAgree("the number of areas", areas.length, 3000);
  assertAgree(
    "the areas' total",
    areas.reduce((total, { estimate }) => total + estimate, 0),
    truth,
    1e-3,
  );
  const name = "estimate, 3,000 areas and 100,000 segments, all estimators, whole process";
  return { name, figure: describeTiming(timing), target: "2 s", met: timing.seconds < 2 };
}

function* simulation(): Generator<Finding> {
  requirePeer("R nlme", ["Rscript", "-e", "library(nlme)"], "r-base-core r-cran-nlme");
  const segments = simulatePopulation({ seed: 1, areas: 19, segmentsPerArea: 500, effect: 3, error: 8 });
  const population = writeSegments("population", segments);
  const drawn = join(dataFolder, "small-area-drawn.csv");
  const replicates = 40_000;
  const design = ["--n", "11=45,12=35,20=20", "--replicates", String(replicates), "--format", "csv"];
  const evaluate = areaframe("evaluate", "small-area", population, ...columns, ...design);
  const nlme = ["Rscript", join(root, "benchmarks/peers/small-area-nlme.R"), population, "250", drawn];
  const nine = [
    ...evaluate,
    "--estimator",
    "direct,synthetic,ratio,separate,combined,regression,eblup,eblup-adjusted,eblup-scaled",
  ];
  const [oneThread, allThreads, firstNine, peer] = timeProcesses(
    [[...evaluate, "--threads", "1"], evaluate, nine, nlme],
    3,
  );
  if (oneThread.output !== allThreads.output) throw new Error("The number of threads changed the result.");
  const [secondsPerFit, slope, areaVariance, segmentVariance] = peer.output.trim().split(" ").map(Number);
  const frame = ["--frame", writeFrame("frame", segments, 1), ...frameColumns, "--format", "json"];
  const [{ output }] = timeProcesses([areaframe("estimate", "small-area", drawn, ...columns, ...frame)], 1);
  const { fit } = JSON.parse(output).details.variables[0];
  // nlme stops its search early, at about these tolerances.
  assertAgree("the slope", fit.slopes[0].estimate, slope, 1e-5);
  assertAgree("the variance between areas", fit.areaVariance, areaVariance, 1e-3);
  assertAgree("the variance between segments", fit.segmentVariance, segmentVariance, 1e-4);
  const name = "evaluate, a replicate against one nlme fit";
  yield speedup(`${name}, all estimators, one thread`, oneThread.seconds / replicates, secondsPerFit, 50);
  yield speedup(`${name}, all estimators`, allThreads.seconds / replicates, secondsPerFit, 50);
  yield speedup(`${name}, the first nine`, firstNine.seconds / replicates, secondsPerFit, 100);
}

export const run: Workload = async function* () {
  yield largeEstimate();
  yield* simulation();
};
