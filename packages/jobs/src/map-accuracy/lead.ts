/** The opening of the answer: the figure that was asked for, and where a far limit of it comes from. */
import { classLabel, countOf, formatNumber, formatToError, quote } from "@areaframe/base";
import { mostBiasedClass } from "@areaframe/core/map-accuracy";
import { describeFigures, describeWithMargin } from "../shared/derived/summary.ts";
import { percentText } from "../shared/wording.ts";
import type { AssessedMap } from "./assess.ts";
import type { Derivation } from "./derive.ts";
import type { EstimateOptions } from "./options.ts";
import type { MapAccuracyDetails, MapAccuracyRow } from "./results.ts";

export interface RegionRows {
  /** Each class's stratified estimate and mapped area. With dates there are none. */
  estimated: MapAccuracyRow[];
  mapped: MapAccuracyRow[];
  /** The stratified estimates of `--dates` and `--derive`. */
  figures: MapAccuracyRow[];
}

/** Further classes' far limits are left to the warnings. */
const mostExplained = 2;

/** The sentences before the accuracy, of which the first is the answer, and those after it. */
export function describeLead(
  { estimated, mapped, figures }: RegionRows,
  assessed: AssessedMap,
  { hidingStratumOf }: Derivation,
  details: MapAccuracyDetails,
  { confidence, dates, statistic, interval, continuous }: EstimateOptions,
): { before: string[]; after: string[] } {
  const { classes, classNames, strata, sample, design, hidden } = assessed;
  const unit = statistic === "mean" ? "of the region" : details.unit;
  const nameOf = (code: string): string => `class ${quote(classLabel(code, classNames.get(code)))}`;

  const explain = (row: MapAccuracyRow, limit: string): string => {
    const { variable, withoutAtMost, se } = row;
    if (withoutAtMost) {
      const assumed = (details.atMost ?? []).map(
        (own) => `${nameOf(own.class)} covers at most ${percentText(own.share)}`,
      );
      const [lower, upper] = [withoutAtMost.lower, withoutAtMost.upper].map((own) => formatToError(own, se));
      return ` That rests on your assumption that ${assumed.join(" and ")} of each stratum where no point found it. Without it the interval is ${lower} to ${upper}.`;
    }
    const isClass = row.date == null && classes.includes(variable);
    const heaviest = (): number | undefined =>
      hidden[classes.indexOf(variable)]
        .map(({ stratum }) => stratum)
        .sort((a, b) => design.weights[b] - design.weights[a])[0];
    const stratum = interval === "textbook" ? undefined : isClass ? heaviest() : hidingStratumOf(row);
    if (stratum === undefined) return "";
    const points = `${countOf(sample.points[stratum], "point stands", "points stand")} for ${formatNumber(sample.areas[stratum])} ${assessed.unit}`;
    if (continuous && !isClass)
      return ` The interval's width comes from stratum ${quote(strata[stratum])}, where ${points}: none found much, but a few pixels could have gained or lost all their cover between them. Add points there.`;
    const remedy = isClass
      ? `, or state what you know, as in --at-most ${/^[\w.-]+$/.test(variable) ? `${variable}=0.001` : `'${variable}=0.001'`}`
      : ", or state what you know with --at-most";
    return ` ${isClass ? limit : "The interval's width"} comes from stratum ${quote(strata[stratum])}, where ${points}: none found ${isClass ? "it" : "any"}, but much could lie between them. Add points there${remedy}.`;
  };

  const described = describeFigures(
    figures,
    { ...details, dates, asked: assessed.asked },
    { confidence, unit, nameOf },
  ).map(({ row, sentence }) => sentence + explain(row, ""));
  const known = estimated.filter(({ estimate }) => estimate !== null);
  if (known.length === 0) return { before: described, after: [] };

  const worst =
    estimated[(mapped[0].estimate === null ? undefined : mostBiasedClass(estimated, mapped)) ?? -1];
  const [smallest = known[0]] = known
    .filter(({ estimate }) => estimate)
    .sort((a, b) => Number(a.estimate) - Number(b.estimate));
  const lead = known.find(({ variable }) => variable === assessed.asked) ?? worst ?? smallest;
  const covers = (row: MapAccuracyRow): string => {
    const shown = mapped[estimated.indexOf(row)].estimate;
    const onMap = shown === null ? "" : `, where the map shows ${formatToError(shown, row.se)}`;
    return `covers ${describeWithMargin(row, confidence, unit)}${onMap}`;
  };
  const answer = `${nameOf(lead.variable).replace("c", "C")} ${covers(lead)}.${explain(lead, "The upper limit")}`;
  const far = known
    .filter(
      (row) =>
        row !== lead && row.flags.includes("may-be-hidden") && Number(row.upper) > 3 * Number(row.estimate),
    )
    .slice(0, mostExplained)
    .map((row) =>
      explain(row, `The upper limit of ${nameOf(row.variable)}, ${formatToError(row.upper, row.se)},`).trim(),
    );
  return {
    before: described.length ? [...described, ...(assessed.asked === undefined ? [] : [answer])] : [answer],
    after: [...(worst ? [describeBias(worst)] : []), ...far.filter(Boolean)],
  };

  function describeBias(row: MapAccuracyRow): string {
    const shown = mapped[estimated.indexOf(row)].estimate ?? 0;
    const isTold = row === lead && (described.length === 0 || assessed.asked !== undefined);
    const gap = `in ${nameOf(row.variable)}${isTold ? "" : `, which ${covers(row)}`}`;
    return shown >= (row.lower ?? -Infinity) && shown <= (row.upper ?? Infinity)
      ? `The map differs most from the points ${gap}. That gap may be chance.`
      : `The map's clearest bias is ${gap}.`;
  }
}
