/** A label's share of the region from plots of several points, on real land: how the intervals of `estimate stratified` hold. */
import { formatPercent } from "@areaframe/base";
import { interpolatedCriticalValues, mean, Random } from "@areaframe/core/statistics";
import {
  DomainEstimator,
  domainLimits,
  prepareWeights,
  uncalibrated,
  unseenClusters,
} from "@areaframe/core/stratified";
import { IntervalTally } from "../../packages/core/src/simulation/testing/intervals.ts";
import { describeWidth } from "../design-coverage.ts";
import type { Workload } from "../harness.ts";
import { type PixelPair, rondoniaPixels } from "../real-errors.ts";

const replicates = 1000;
const side = 5;

/** The pixels of every plot of 5 × 5 points that lie `step` apart, on a grid that starts at every seventh pixel. */
function plotsOf({ width, height, truth }: PixelPair, step: number): number[][] {
  const plots: number[][] = [];
  for (let row = 0; row + side * step < height; row += 7)
    for (let column = 0; column + side * step < width; column += 7) {
      const pixels = Array.from(
        { length: side * side },
        (_, i) => (row + step * Math.floor(i / side)) * width + column + step * (i % side),
      );
      if (pixels.every((pixel) => truth[pixel] >= 0)) plots.push(pixels);
    }
  return plots;
}

function study(plots: number[][], drawn: number): IntervalTally {
  const random = new Random(1);
  const rows = Int32Array.from({ length: drawn * side * side }, (_, row) => row);
  const design = prepareWeights({
    weights: new Float64Array(rows.length).fill(1),
    cluster: rows.map((row) => Math.floor(row / (side * side))),
    stratum: new Int32Array(drawn),
    unsampled: [1],
  });
  const estimator = new DomainEstimator(design, uncalibrated(design.weights));
  const label = { unseen: unseenClusters(0.95), isShare: true };
  const settings = { critical: interpolatedCriticalValues(0.95), isTextbook: false, label };
  const tally = new IntervalTally([mean(plots.flat())]);
  for (let replicate = 0; replicate < replicates; replicate++) {
    const y = Float64Array.from(
      Array.from({ length: drawn }, () => plots[random.below(plots.length)]).flat(),
    );
    const total = estimator.estimate(y, rows, "mean");
    const { lower, upper } = domainLimits(total, settings);
    tally.record(0, total.estimate, Math.max(0, lower), upper);
  }
  return tally;
}

export const run: Workload = async function* () {
  const land = await rondoniaPixels();
  if (!land) return;
  const { truth, mapped } = land;
  const labels: Record<string, (pixel: number) => number> = {
    clearing: (pixel) => truth[pixel],
    "false clearing": (pixel) => mapped[pixel] * (1 - truth[pixel]),
    "missed clearing": (pixel) => truth[pixel] * (1 - mapped[pixel]),
  };
  for (const step of [1, 10]) {
    const pixels = plotsOf(land, step);
    for (const [name, labelAt] of Object.entries(labels)) {
      const plots = pixels.map((own) => own.map(labelAt));
      for (const drawn of [30, 100]) {
        const { coverage, width } = study(plots, drawn).figures();
        yield {
          name: `clusters, Rondônia's ${name} (${formatPercent(mean(plots.flat()), 0)}), ${drawn} plots of points ${20 * step} m apart`,
          figure: `${formatPercent(coverage, 1)}, ${describeWidth(width)}`,
          target: "90%",
          met: coverage >= 0.9,
        };
      }
    }
  }
};
