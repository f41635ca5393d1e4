import { sumBy } from "../statistics/index.ts";
import { notes } from "./answers.ts";
import type { StratumMoments } from "./linear-form.ts";
import type { Tabulation } from "./tabulation.ts";

export type VarianceKind = "design" | "1978";

/**
 * The sample's moments, with one of two variance estimates. `design` is (1 − n/M) s² / n, unbiased without
 * replacement. `1978` is equation 9 of Cárdenas, Blanchard and Craig, its sums taken over distinct areas.
 */
export function sampleMoments(
  table: Tabulation,
  kind: VarianceKind,
  moments: StratumMoments,
): StratumMoments {
  const { frame, cellCount, stratumCount, cellSquares } = table;
  const { y, w, yy, yw, ww } = moments;
  const pooled = kind === "1978" ? pooledWithinAreas(table) : undefined;
  w.fill(0);
  yy.fill(0);
  yw.fill(0);
  ww.fill(0);
  for (let h = 0; h < y.length; h++) y[h] = table.meanOf(h);
  for (let cell = 0; cell < cellCount.length; cell++) {
    if (cellCount[cell] === 0) continue;
    const h = frame.stratum[cell];
    w[h] += (cellCount[cell] * frame.deviation[cell] * (y[h] + table.offsetOf(cell))) / stratumCount[h];
  }
  for (let cell = 0; cell < cellCount.length; cell++) {
    const count = cellCount[cell];
    if (count === 0) continue;
    const h = frame.stratum[cell];
    const d = frame.deviation[cell];
    const offsetY = table.offsetOf(cell);
    const offsetW = d * (y[h] + offsetY) - w[h];
    const within = pooled
      ? pooled[h] * (count - 1 - (count * (stratumCount[h] - 1)) / frame.stratumSize[h])
      : cellSquares[cell];
    yy[h] += count * offsetY * offsetY + within;
    yw[h] += count * offsetY * offsetW + within * d;
    ww[h] += count * offsetW * offsetW + within * d * d;
  }
  if (!pooled && stratumCount.includes(1)) borrowSpread(table, moments);
  for (let h = 0; h < y.length; h++) {
    const count = stratumCount[h];
    const share = table.unsampledShare(h);
    const scale = (pooled ? 1 : share) / (count * Math.max(1, count - 1));
    yy[h] = share ? yy[h] * scale : 0;
    yw[h] = share ? yw[h] * scale : 0;
    ww[h] = share ? ww[h] * scale : 0;
    moments.notes[h] = count && share && Number.isNaN(pooled?.[h]) ? notes["no-within-variance"] : 0;
    if (count === 0) w[h] = Number.NaN;
  }
  return moments;
}

/** s²_w of each stratum; NaN where no area has two segments. */
function pooledWithinAreas({ frame, cellCount, cellSquares }: Tabulation): Float64Array {
  const squares = new Float64Array(frame.stratumCount);
  const degrees = new Int32Array(frame.stratumCount);
  for (let cell = 0; cell < cellCount.length; cell++) {
    if (cellCount[cell] < 2) continue;
    squares[frame.stratum[cell]] += cellSquares[cell];
    degrees[frame.stratum[cell]] += cellCount[cell] - 1;
  }
  return squares.map((total, h) => total / degrees[h]);
}

/** Gives each stratum of one segment the sample variances of all the segments in its group of strata. */
function borrowSpread({ stratumCount, lender }: Tabulation, { y, w, yy, yw, ww }: StratumMoments): void {
  const overGroups = (value: (h: number) => number): Float64Array =>
    sumBy(lender, lender.length, (h) => (stratumCount[h] ? value(h) : 0));
  const counts = overGroups((h) => stratumCount[h]);
  const offsetsOf = (means: Float64Array): Float64Array => {
    const totals = overGroups((h) => stratumCount[h] * means[h]);
    return means.map((mean, h) => mean - totals[lender[h]] / counts[lender[h]]);
  };
  const [offsetY, offsetW] = [offsetsOf(y), offsetsOf(w)];
  for (const [products, a, b] of [
    [yy, offsetY, offsetY],
    [yw, offsetY, offsetW],
    [ww, offsetW, offsetW],
  ]) {
    const pooled = overGroups((h) => products[h] + stratumCount[h] * a[h] * b[h]);
    lender.forEach((leader, h) => {
      if (stratumCount[h] === 1) products[h] = pooled[leader] / (counts[leader] - 1);
    });
  }
}
