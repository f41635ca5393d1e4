import { halfLeverage, predict } from "../statistics/index.ts";
import { Answers, type Estimator } from "./answers.ts";
import type { AreaEffects } from "./area-effects.ts";
import { addUp } from "./frame.ts";
import { noteFit } from "./hierarchical.ts";
import type { SlopedModel } from "./sloped-model.ts";
import type { Tabulation } from "./tabulation.ts";
import { posteriorVarianceComponents } from "./variance-components.ts";

/** Sums over the sample for one choice of each segment's error variance v, with a the weight of its own residual. */
interface Sandwich {
  /** Columns × columns: Σ v x x'. */
  products: Float64Array;
  /** Targets × columns: Σ a v x over the target's own segments, and in y's place Σ a² v. */
  own: Float64Array;
}

/**
 * The survey regression estimator, or GREG (Särndal 1984): what was observed, plus the strata's lines for the rest,
 * plus the area's own weighted mean residual for each unsampled segment. It is linear in y, Σ l y, so its variance is
 * Σ l² v. That is taken twice, with v from each segment's own residual and from `ErrorSpread`, and the larger is kept:
 * a few residuals are often small by chance. An area with no sample has the lines alone, and its effect's variance.
 */
export function surveyRegressionEstimator(
  table: Tabulation,
  modelOf: () => SlopedModel,
  effectsOf: () => AreaEffects,
): Estimator {
  const { frame, stratumCount, width } = table;
  const answers = new Answers(frame);
  const targets = answers.estimate.length;
  const order = 2 * frame.stratumCount + width;
  const degrees = new Float64Array(targets);
  answers.degreesOfFreedom = degrees;
  const contrasts = new Float64Array(targets * order);
  const contrastOf = Array.from(degrees, (_, k) => contrasts.subarray(k * order, (k + 1) * order));
  const [weights, effects] = [degrees.slice(), degrees.slice()];
  const solved = new Float64Array(order);
  const [raw, smooth] = [0, 1].map(
    (): Sandwich => ({ products: new Float64Array(order * order), own: contrasts.slice() }),
  );
  // A segment's columns other than zero: its intercept, the auxiliaries and its departure.
  const places = new Int32Array(width + 1);
  const values = new Float64Array(width + 1);
  const weightOf = (h: number): number => frame.stratumSize[h] / stratumCount[h];

  function add({ products, own }: Sandwich, k: number, share: number, variance: number): void {
    for (let a = 0; a < places.length; a++) {
      own[k * order + places[a]] += share * variance * values[a];
      for (let b = 0; b < places.length; b++)
        products[places[a] * order + places[b]] += variance * values[a] * values[b];
    }
    own[(k + 1) * order - 1] += share * share * variance;
  }

  function varianceOf({ products, own }: Sandwich, k: number): number {
    let variance = own[(k + 1) * order - 1] + halfLeverage(products, order, solved);
    for (let a = 0; a < order - 1; a++) variance += 2 * solved[a] * own[k * order + a];
    return Math.max(0, variance);
  }

  function addSegment({ lines, spread, sums, plain, prediction }: SlopedModel, i: number): void {
    const { sample, centred } = table;
    const k = frame.area[sample.cell[i]];
    const h = frame.stratum[sample.cell[i]];
    for (let j = 0; j < width - 1; j++) {
      places[j] = frame.stratumCount + j;
      values[j] = centred[i * width + j];
    }
    places[width - 1] = h;
    values[width - 1] = 1;
    places[width] = sums.departureOf(h);
    values[width] = lines.index[i];
    const share = (prediction.restLoading[k] * weightOf(h)) / weights[k];
    let residual = centred[(i + 1) * width - 1];
    let free = 1;
    for (let a = 0; a < places.length; a++) {
      contrasts[k * order + places[a]] -= share * values[a];
      residual -= values[a] * plain[(places[a] + 1) * order - 1];
      for (let b = 0; b < places.length; b++)
        free -= values[a] * values[b] * plain[places[a] * order + places[b]];
    }
    answers.estimate[k] += share * centred[(i + 1) * width - 1];
    const expected = spread.at(h, lines.index[i]);
    add(raw, k, share, free > 1e-8 && !lines.isExact ? (residual * residual) / free : expected);
    add(smooth, k, share, expected);
    // The area's few segments may all lie on its quiet land, and then say little of the rest.
    const typical = spread.unsampled[k] / prediction.restSpread[k];
    if (typical > expected) smooth.own[(k + 1) * order - 1] += share * share * (typical - expected);
  }

  return () => {
    const model = modelOf();
    const { plain, prediction, spread } = model;
    const { estimate, variance } = answers.clear();
    const cells = table.sample.cell;
    for (const sums of [weights, raw.products, raw.own, smooth.products, smooth.own]) sums.fill(0);
    for (let i = 0; i < cells.length; i++) weights[frame.area[cells[i]]] += weightOf(frame.stratum[cells[i]]);
    estimate.set(prediction.known);
    contrasts.set(prediction.rest);
    for (let i = 0; i < cells.length; i++) addSegment(model, i);
    let areaVariance: number | undefined;
    for (let k = 0; k < frame.areaCount; k++) {
      effects[k] = 0;
      if (weights[k]) continue;
      areaVariance ??= posteriorVarianceComponents(effectsOf()).areaVariance;
      effects[k] = prediction.restLoading[k] ** 2 * areaVariance * spread.inflation[k];
    }
    for (const sums of [estimate, effects]) addUp(frame, sums);
    for (const sums of [contrasts, raw.own, smooth.own]) addUp(frame, sums, order);
    for (let k = 0; k < targets; k++) {
      const contrast = contrastOf[k];
      solved.fill(0);
      for (let a = 0; a < order - 1; a++) {
        for (let b = 0; contrast[a] !== 0 && b < order - 1; b++)
          solved[b] += contrast[a] * plain[a * order + b];
      }
      estimate[k] += predict(plain, order, contrast);
      variance[k] = Math.max(varianceOf(raw, k), varianceOf(smooth, k)) + spread.unsampled[k] + effects[k];
    }
    degrees.fill(spread.degreesOfFreedom);
    return noteFit(model, answers);
  };
}
