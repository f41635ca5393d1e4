/** Which estimator an evaluation recommends, and why. */
import { type AreaAverage, formatNumber, formatPercent, printable, quote } from "@areaframe/base";
import { clearGain, keepingUsual, type Ranking, rankEstimators } from "@areaframe/core/diagnostics";
import { byPreference, type EstimatorName, type PooledAverage } from "@areaframe/core/small-area";
import { askForEstimator, percentText } from "../shared/wording.ts";

/** Its `cv` and `relativeWidth` are the pooled ones. */
type Judged = AreaAverage & { cv: number };

const mostFailures = 0.05;

/** `usual` is the one that `estimate` leads with: the most preferred that has intervals. */
function rank(
  averages: Judged[],
  confidence: number,
): Ranking<Judged & { error: number }> & { usual?: Judged } {
  const standings = averages
    .toSorted((a, b) => a.cv - b.cv)
    .map((one) => ({
      ...one,
      error: one.cv,
      fails: one.failureRate > mostFailures,
      width: one.relativeWidth,
    }));
  const [lead] = byPreference(
    standings.flatMap((one) => (one.coverage === null ? [] : (one.estimator as EstimatorName))),
  );
  const usual = standings.find(({ estimator }) => estimator === lead);
  return {
    ...keepingUsual(rankEstimators(standings, { confidence, tolerance: clearGain }), usual, 1),
    usual,
  };
}

/** What is said of the estimator that errs least, where another is recommended. */
function objectionTo({ passedOver, narrowest, best, usual }: ReturnType<typeof rank>): string | undefined {
  const [rival, step] = [...passedOver].sort(([a], [b]) => a.cv - b.cv)[0] ?? [];
  if (!rival || rival.cv >= best.cv) return undefined;
  const times = (rival.relativeWidth ?? Infinity) / narrowest;
  const reasons: Partial<Record<typeof step, string>> = {
    fails: `${percent(rival.failureRate)} of samples give it no estimate`,
    coverage:
      rival.coverage === null
        ? "it has no intervals"
        : `its intervals hold only ${percent(rival.coverage)} of the time`,
    width: Number.isFinite(times)
      ? `its intervals are ${formatNumber(times, 2)} times as wide as they need be`
      : "its intervals are wider than they need be",
  };
  const reason =
    reasons[step] ??
    (best === usual
      ? "by too little to set aside the usual estimator"
      : `in its worst area its intervals hold only ${percent(rival.worstCoverage ?? 0)} of the time`);
  return `${rival.estimator} errs less (${formatPercent(rival.cv)}), but ${reason}.`;
}

function percent(share: number | null): string {
  return formatPercent(share, 0);
}

/** Which estimator to use for the first variable and why, and which for the others. */
export function adviseOn(
  averages: PooledAverage[],
  confidence: number,
  labels?: ReadonlyMap<string | null, string>,
): { summary: string[]; recommended?: string } {
  const pooled = averages.map((one) => ({ ...one, ...one.pooled }));
  const variables = [...new Set(averages.map(({ variable }) => variable))];
  const judged = variables
    .map((variable) => pooled.filter((one): one is Judged => one.variable === variable && one.cv !== null))
    .filter((own) => own.length > 0);
  if (judged.length === 0) {
    return {
      summary: ["No estimator can be judged: every area's truth is zero, or no sample gave an estimate."],
    };
  }
  const [own, ...others] = judged;
  const ranking = rank(own, confidence);
  const { best, usual } = ranking;
  const subject = variables.length > 1 ? ` for ${printable(best.variable)}` : "";
  const direct = own.find(({ estimator }) => estimator === "direct");
  const against =
    direct && best.estimator !== "direct"
      ? `, against ${formatPercent(direct.cv)} from the survey alone`
      : "";
  const summary = [
    `Use ${best.estimator}${subject}: its root MSE over all the areas is ${formatPercent(best.cv)} of their mean total${against}.`,
    best.coverage === null
      ? "It gives no intervals with this design."
      : `Its ${percentText(confidence)} intervals hold the truth ${percent(best.coverage)} of the time on average, and ${percent(best.worstCoverage)} in the worst area, ${quote(labels?.get(best.worstArea) ?? best.worstArea)}.`,
  ];
  if (own.length > 1) summary.push(objectionTo(ranking) ?? "No other estimator errs less.");
  if (usual && usual !== best) summary.push(askForEstimator("small-area", usual.estimator, best.estimator));
  const more = others
    .slice(0, 5)
    .map((one) => `${rank(one, confidence).best.estimator} for ${printable(one[0].variable)}`);
  if (more.length) summary.push(`Use ${more.join(", ")}.`);
  return { summary, recommended: best.estimator };
}
