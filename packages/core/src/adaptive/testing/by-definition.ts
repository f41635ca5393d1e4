/** The estimators straight from their definitions, over every compatible initial sample. For small populations. */
import { choose, subsets } from "../../statistics/index.ts";
import { findNetworks, growSample, totalsIn, variableOn } from "../index.ts";

const total = (values) => values.reduce((a, b) => a + b, 0);
const average = (values) => total(values) / values.length;

/** A population on a grid of `cols` columns with rook neighbours; `y` is listed row by row. */
export function gridPopulation(y, cols, limit = 5, x = y.map(() => 1)) {
  const neighborsOf = (unit) =>
    [unit - cols, unit + cols, unit % cols ? unit - 1 : -1, (unit + 1) % cols ? unit + 1 : -1].filter(
      (other) => other >= 0 && other < y.length,
    );
  const meets = Uint8Array.from(y, (value) => Number(value >= limit));
  return { y, x, meets, neighborsOf, networks: findNetworks(meets, neighborsOf) };
}

/** A small clustered population, with an auxiliary that follows y. */
export function randomPopulation(random, rows, cols) {
  const y = Array.from({ length: rows * cols }, () =>
    random.below(3) ? random.below(5) : 5 + random.below(40),
  );
  const x = y.map((value) => 1 + random.below(4) + value / 2);
  return gridPopulation(y, cols, 5, x);
}

/** The first arguments and the auxiliary of `estimateAdaptive`. */
export function sampleOf({ networks, y, x }, initial) {
  const sample = growSample(networks, initial, y.length);
  const totalsOf = (values) => totalsIn(sample, variableOn(networks, Float64Array.from(values)));
  return { sample, totals: totalsOf(y), auxiliary: { totals: totalsOf(x), populationTotal: total(x) } };
}

function spread(population, start, through) {
  const units = new Set(start);
  for (const unit of units) {
    if (population.meets[unit])
      for (const other of population.neighborsOf(unit)) if (through(other)) units.add(other);
  }
  return [...units].sort((a, b) => a - b);
}

export const finalUnits = (population, initial) => spread(population, initial, () => true);
const networkUnits = (population, unit) => spread(population, [unit], (other) => population.meets[other]);

function plain(population, initial, values, base) {
  const [N, n] = [values.length, initial.length];
  const drawn = initial.map((unit) => networkUnits(population, unit));
  const totalOf = (units) => total(units.map((unit) => values[unit]));
  if (base === "hh") {
    const means = drawn.map((units) => totalOf(units) / units.length);
    const squares = total(means.map((mean) => (mean - average(means)) ** 2));
    return { estimate: N * average(means), variance: (N * (N - n) * squares) / (n * (n - 1)) };
  }
  const hit = [...new Map(drawn.map((units) => [units[0], units])).values()];
  const q = (size) => choose(N - size, n) / choose(N, n);
  const terms = hit.flatMap((k) =>
    hit.map((h) => {
      const [first, second] = [1 - q(k.length), 1 - q(h.length)];
      const joint = k === h ? first : first + second - 1 + q(k.length + h.length);
      return (totalOf(k) * totalOf(h) * (joint - first * second)) / (first * second * joint);
    }),
  );
  return {
    estimate: total(hit.map((units) => totalOf(units) / (1 - q(units.length)))),
    variance: total(terms),
  };
}

function compatibleSamples(population, initial, averaging) {
  if (averaging === "none") return [initial];
  const final = finalUnits(population, initial);
  const same = [];
  for (const chosen of subsets(final.length, initial.length)) {
    const other = Array.from(chosen, (i) => final[i]);
    if (finalUnits(population, other).length === final.length) same.push(other);
  }
  const core = (units) => String(units.filter((unit) => population.meets[unit]).sort((a, b) => a - b));
  return averaging === "rb" ? same : same.filter((other) => core(other) === core(initial));
}

export function byDefinition(population, initial, estimator) {
  const base = /hh/.test(estimator) ? "hh" : "ht";
  const samples = compatibleSamples(population, initial, /plus|rb/.exec(estimator)?.[0] ?? "none");
  const over = (values) => samples.map((sample) => plain(population, sample, values, base));
  const averaged = (values) => {
    const answers = over(values);
    const estimate = average(answers.map((answer) => answer.estimate));
    return {
      estimate,
      variance: average(answers.map((answer) => answer.variance - (answer.estimate - estimate) ** 2)),
    };
  };
  const { y, x } = population;
  if (!estimator.startsWith("ratio")) return averaged(y);
  const below = over(x);
  const ratio = estimator.startsWith("ratio-of")
    ? averaged(y).estimate / averaged(x).estimate
    : average(over(y).map((above, i) => above.estimate / below[i].estimate));
  return {
    estimate: ratio * total(x),
    variance: averaged(y.map((value, unit) => value - ratio * x[unit])).variance,
  };
}
