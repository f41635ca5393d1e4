import type { AreaAverage } from "@areaframe/base";
import { type EvaluateRow, formatNumber, formatPercent, printable, quote } from "@areaframe/base";
import type { Performance } from "@areaframe/core/simulation";
import { finiteOrNull, mean } from "@areaframe/core/statistics";
import { percentText } from "../../shared/wording.ts";

/** Coverage further than this below the stated level is low. */
export const coverageSlack = 0.05;
const mostFailures = 0.05;
const mostWidthRatio = 1.5;
const mostErrorRatio = 1.15;

export function averageOverAreas(rows: EvaluateRow[], { samples, failures }: Performance): AreaAverage {
  const over = (figure: (row: EvaluateRow) => number | null): number | null =>
    finiteOrNull(mean(rows.map(figure).filter((value): value is number => Number.isFinite(value))));
  const relative = (value: number | null, { truth }: EvaluateRow): number | null =>
    value === null ? null : Math.abs(value / truth);
  const worst = rows.reduce((least, row) => ((row.coverage ?? 0) < (least.coverage ?? 0) ? row : least));
  const hasIntervals = rows.some(({ coverage }) => coverage !== null);
  return {
    variable: rows[0].variable,
    estimator: rows[0].estimator,
    cv: over((row) => row.cv),
    relativeBias: over((row) => relative(row.bias, row)),
    relativeWidth: over((row) => relative(row.width, row)),
    coverage: hasIntervals ? over((row) => row.coverage ?? 0) : null,
    worstArea: hasIntervals ? worst.area : null,
    worstCoverage: hasIntervals ? (worst.coverage ?? 0) : null,
    failureRate: failures / (samples + failures),
  };
}

type Judged = AreaAverage & { cv: number };

function least<Item>(items: Item[], figure: (item: Item) => number): Item {
  return items.reduce((best, item) => (figure(item) < figure(best) ? item : best));
}

/**
 * Narrows the estimators step by step, skipping a step that would leave none: to those that nearly always give
 * an answer, whose intervals hold on average, are not much wider than the narrowest, and whose error is near
 * the least. Of those it takes the one that does best by its worst area. `passedOver` says why each other went.
 */
function choose(all: Judged[], confidence: number): { best: Judged; passedOver: Map<Judged, string> } {
  const passedOver = new Map<Judged, string>();
  let left = all;
  const keep = (passes: (one: Judged) => boolean, reason: (one: Judged) => string): void => {
    if (!left.some(passes)) return;
    for (const one of left) if (!passes(one)) passedOver.set(one, reason(one));
    left = left.filter(passes);
  };
  const widthOf = (one: Judged): number => one.relativeWidth ?? Infinity;
  keep(
    (one) => one.failureRate <= mostFailures,
    (one) => `${percent(one.failureRate)} of samples give it no estimate`,
  );
  keep(
    (one) => (one.coverage ?? 0) >= confidence - coverageSlack,
    (one) =>
      one.coverage === null
        ? "it has no intervals"
        : `its intervals hold only ${percent(one.coverage)} of the time`,
  );
  const narrowest = widthOf(least(left, widthOf));
  keep(
    (one) => widthOf(one) <= mostWidthRatio * narrowest,
    (one) => {
      const times = widthOf(one) / narrowest;
      return Number.isFinite(times)
        ? `its intervals are ${formatNumber(times, 2)} times as wide as they need be`
        : "its intervals are wider than they need be";
    },
  );
  const smallest = least(left, ({ cv }) => cv).cv;
  const close = left.filter(({ cv }) => cv <= mostErrorRatio * smallest).sort((a, b) => a.cv - b.cv);
  const best = least(close, (one) => -Math.min(one.worstCoverage ?? 0, confidence));
  for (const one of close) {
    passedOver.set(
      one,
      `in its worst area its intervals hold only ${percent(one.worstCoverage ?? 0)} of the time`,
    );
  }
  return { best, passedOver };
}

function percent(share: number | null): string {
  return formatPercent(share, 0);
}

/** Which estimator to use for the first variable and why, and which for the others. */
export function adviseOn(
  averages: AreaAverage[],
  confidence: number,
): { summary: string[]; recommended?: string } {
  const variables = [...new Set(averages.map(({ variable }) => variable))];
  const judged = variables
    .map((variable) => averages.filter((one): one is Judged => one.variable === variable && one.cv !== null))
    .filter((own) => own.length > 0);
  if (judged.length === 0) {
    return {
      summary: ["No estimator can be judged: every area's truth is zero, or no sample gave an estimate."],
    };
  }
  const [own, ...others] = judged;
  const { best, passedOver } = choose(own, confidence);
  const subject = variables.length > 1 ? ` for ${printable(best.variable)}` : "";
  const direct = own.find(({ estimator }) => estimator === "direct");
  const against =
    direct && direct !== best ? `, against ${formatPercent(direct.cv)} from the survey alone` : "";
  const summary = [
    `Use ${best.estimator}${subject}: its root MSE averages ${formatPercent(best.cv)} of an area's total${against}.`,
    best.coverage === null
      ? "It gives no intervals with this design."
      : `Its ${percentText(confidence)} intervals hold the truth ${percent(best.coverage)} of the time on average, and ${percent(best.worstCoverage)} in the worst area, ${quote(best.worstArea)}.`,
  ];
  const rival = least(own, ({ cv }) => cv);
  if (rival !== best) {
    summary.push(`${rival.estimator} errs less (${formatPercent(rival.cv)}), but ${passedOver.get(rival)}.`);
  } else if (own.length > 1) summary.push("No other estimator errs less.");
  const more = others
    .slice(0, 5)
    .map((one) => `${choose(one, confidence).best.estimator} for ${printable(one[0].variable)}`);
  if (more.length) summary.push(`Use ${more.join(", ")}.`);
  return { summary, recommended: best.estimator };
}
