import { diagonalOf, leverage, negligible, predict, sweepIndependent } from "../statistics/index.ts";
import { Answers, type Estimator, notes } from "./answers.ts";
import type { Tabulation } from "./tabulation.ts";

/** One stratum's least-squares line. */
interface Line {
  swept: Float64Array;
  /** s²_e; NaN if the line leaves no degrees of freedom. */
  residualVariance: number;
  notes: number;
}

/**
 * A least-squares line in each stratum, read at each cell's mean: the "Kan-reg" of Cárdenas, Blanchard and
 * Craig. An area's variance treats each cell as one segment, and so overstates. The region's is the
 * prediction variance of the separate regression estimator, Σ M_h² s²_e (1/n_h − 1/M_h + leverage).
 * A stratum taken whole needs no line.
 */
export function regressionEstimator(table: Tabulation): Estimator {
  const { frame, width, lender, stratumCount, stratumMeans } = table;
  const answers = new Answers(frame);
  const lines = Array.from(lender, () => ({
    swept: new Float64Array(width * width),
    residualVariance: 0,
    notes: 0,
  }));
  const scales = new Float64Array(width);
  const distance = new Float64Array(width);

  /** Adds `size` segments of stratum h, whose auxiliaries' means are at `index` of `means`, to area k. */
  function add(k: number, h: number, size: number, means: Float64Array[], index: number, own: number): void {
    const line = lines[lender[h]];
    const centre = stratumCount[h] ? h : lender[h];
    for (let j = 0; j < width - 1; j++) distance[j] = means[j][index] - stratumMeans[centre * width + j];
    const factor = Math.max(0, own + 1 / stratumCount[centre]) + leverage(line.swept, width, distance);
    answers.estimate[k] += size * (table.meanOf(centre) + predict(line.swept, width, distance));
    answers.variance[k] += size * size * line.residualVariance * factor;
    answers.notes[k] |= line.notes;
  }

  return () => {
    answers.clear();
    for (let h = 0; h < lines.length; h++) fitLine(table, h, lines[h], scales);
    for (let cell = 0; cell < frame.size.length; cell++) {
      const h = frame.stratum[cell];
      const size = frame.size[cell];
      if (table.unsampledShare(h) || !table.cellCount[cell])
        add(frame.area[cell], h, size, frame.means, cell, 1);
      else answers.estimate[frame.area[cell]] += size * (table.meanOf(h) + table.offsetOf(cell));
    }
    for (let h = 0; h < lines.length; h++) {
      const size = frame.stratumSize[h];
      if (table.unsampledShare(h))
        add(frame.areaCount, h, size, frame.stratumMeans, h, (stratumCount[h] ? -1 : 1) / size);
      else answers.estimate[frame.areaCount] += size * table.meanOf(h);
    }
    return answers;
  };
}

function fitLine(table: Tabulation, stratum: number, line: Line, scales: Float64Array): void {
  const { width, stratumProducts } = table;
  const { swept } = line;
  for (let i = 0; i < swept.length; i++) swept[i] = stratumProducts[stratum * swept.length + i];
  const rank = sweepIndependent(swept, width, diagonalOf(swept, scales));
  const degrees = table.stratumCount[stratum] - 1 - rank;
  const squares = swept[swept.length - 1] > negligible * scales[width - 1] ? swept[swept.length - 1] : 0;
  line.residualVariance = degrees > 0 ? squares / degrees : Number.NaN;
  line.notes = (rank < width - 1 ? notes["auxiliary-dropped"] : 0) | (degrees > 0 ? 0 : notes["no-variance"]);
}
