/** The intervals when the map is a classifier trained on the surveyed segments. The land and its images are simulated. */
import { formatFixed, formatPercent } from "@areaframe/base";
import { hierarchicalFigures } from "../../packages/core/src/change/index.ts";
import { IntervalTally } from "../../packages/core/src/simulation/testing/intervals.ts";
import { SampleFits, Tabulation, takeCensus } from "../../packages/core/src/small-area/index.ts";
import {
  criticalValues,
  limitsOf,
  marginOfError,
  mean,
  Random,
  sum,
  valuesAt,
} from "../../packages/core/src/statistics/index.ts";
import type { Finding, Workload } from "../harness.ts";

const replicates = Number(process.env.REPLICATES ?? 500);
const critical = criticalValues(0.95);
const [areaCount, segmentCount, fieldCount, sampleSize] = [12, 1500, 6, 80];
const area = Int32Array.from({ length: segmentCount }, (_, segment) => segment % areaCount);

/** Whether a field has the crop, and its three bands. */
type Field = [isCrop: number, first: number, second: number, third: number];

/** The crop stands out in two bands. A segment's fields share some of their noise, and so do an area's. */
function simulateSegments(share: number, random: Random): Field[][] {
  const noise = (size: number): number[] => [0, 1, 2].map(() => size * random.normal());
  const areas = Array.from({ length: areaCount }, () => ({
    richness: 0.4 * random.normal(),
    haze: noise(0.15),
  }));
  return Array.from(area, (k) => {
    const odds = (share / (1 - share)) * Math.exp(areas[k].richness + random.normal());
    const soil = noise(0.5);
    return Array.from({ length: fieldCount }, () => {
      const isCrop = Number(random.uniform() < odds / (1 + odds));
      const bands = noise(0.85).map(
        (own, b) => own + soil[b] + areas[k].haze[b] + (b < 2 ? 1.8 * isCrop : 0),
      );
      return [isCrop, ...bands] as Field;
    });
  });
}

/** The fields of a segment that most of their `k` nearest neighbours among the `training` fields call the crop. */
function classify(segment: Field[], training: Float64Array, k: number): number {
  const [distances, labels] = [new Float64Array(k), new Float64Array(k)];
  let found = 0;
  for (const [, first, second, third] of segment) {
    distances.fill(Infinity);
    for (let i = 0; i < training.length; i += 4) {
      const a = training[i + 1] - first;
      const b = training[i + 2] - second;
      const c = training[i + 3] - third;
      const distance = a * a + b * b + c * c;
      if (distance >= distances[k - 1]) continue;
      let at = k - 1;
      for (; at > 0 && distances[at - 1] > distance; at--) {
        distances[at] = distances[at - 1];
        labels[at] = labels[at - 1];
      }
      distances[at] = distance;
      labels[at] = training[i];
    }
    found += Number(mean(labels) > 0.5);
  }
  return found;
}

function* study(share: number, k: number, seed: number): Generator<Finding> {
  const random = new Random(seed);
  const segments = simulateSegments(share, random);
  const y = Float64Array.from(segments, (fields) => sum(fields.map(([isCrop]) => isCrop)));
  const land = { areaCount, stratumCount: 1, area, stratum: new Int32Array(segmentCount), y };
  const { totals } = takeCensus({ ...land, x: [y] });
  const fieldsOf = (drawn: number[]): Float64Array =>
    Float64Array.from(drawn.flatMap((i) => segments[i].flat()));
  // With one fold, the segments keep what the final map shows.
  const trials = [1, 2, 5, 10].map((folds) => ({
    folds,
    region: new IntervalTally([totals[areaCount]]),
    areas: new IntervalTally(totals.subarray(0, areaCount)),
    bias: 0,
  }));
  for (let replicate = 0; replicate < replicates; replicate++) {
    const drawn = random.sample(segmentCount, sampleSize);
    const training = fieldsOf(drawn);
    const mapped = Float64Array.from(segments, (fields) => classify(fields, training, k));
    const { frame, cell } = takeCensus({ ...land, x: [mapped] });
    const fits = new SampleFits(new Tabulation(frame), "design");
    for (const trial of trials) {
      const { folds, region, areas } = trial;
      const others = Array.from({ length: folds }, (_, fold) =>
        fieldsOf(drawn.filter((_, i) => folds === 1 || i % folds !== fold)),
      );
      fits.load({
        cell: Int32Array.from(drawn, (segment) => cell[segment]),
        x: [Float64Array.from(drawn, (segment, i) => classify(segments[segment], others[i % folds], k))],
        y: valuesAt(y, drawn),
      });
      for (const [target, figure] of hierarchicalFigures(fits).entries()) {
        const margin = marginOfError({ ...figure, skewness: figure.skewness ?? 0 }, critical);
        const { lower, upper } = limitsOf(figure.estimate, margin);
        if (target < areaCount) areas.record(target, figure.estimate, lower, upper);
        else {
          region.record(0, figure.estimate, lower, upper);
          trial.bias += (figure.estimate / totals[areaCount] - 1) / replicates;
        }
      }
    }
  }
  const crop = `a crop of ${formatPercent(totals[areaCount] / (segmentCount * fieldCount), 0)}, k = ${k}`;
  for (const { folds, region, areas, bias } of trials) {
    const [whole, each] = [region.figures(), areas.figures()];
    yield {
      name: `${crop}, ${folds === 1 ? "as mapped" : `${folds} folds`}`,
      figure: `region ${formatPercent(whole.coverage)} at ${formatFixed(whole.width || 0, 2)} of the width needed, bias ${formatPercent(bias)}; areas ${formatPercent(each.coverage)}`,
      ...(folds >= 5 && { target: "93%", met: Math.min(whole.coverage, each.coverage) >= 0.93 }),
    };
  }
}

export const run: Workload = async function* () {
  for (const [i, share] of [0.35, 0.07].entries()) for (const k of [3, 15]) yield* study(share, k, i + 1);
};
