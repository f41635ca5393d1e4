/** Signs that a table of published figures is not what it is read as. */
import { formatPercent, listOf, quote, spacedName, type Warn } from "@areaframe/base";
import type { AreaLevelSurvey } from "@areaframe/core/area-level";
import { isAmount, median, sum, valuesAt } from "@areaframe/core/statistics";
import { subtotalsAmong } from "../shared/subtotals.ts";
import type { EstimateOptions } from "./options.ts";
import type { DirectVariable } from "./read-sample.ts";

/** What a word in a column's name says that it holds, and the remedy. */
const namedKinds: [RegExp, string][] = [
  [/ (var|varian\w+|mse) /, "variances, give --se-kind variance"],
  [/ (cv|rse|coef\w* (of )?var\w*) /, "CVs, give --se-kind cv, or cv-percent"],
  [/ (moe|margin|ci) /, "margins of error, divide them by their multiple, 1.96 for 95%"],
];

function doubtOfErrors({ y, se }: DirectVariable, options: EstimateOptions): string | undefined {
  const words = ` ${spacedName(options.se)
    .replace(/[^A-Za-z]+/g, " ")
    .toLowerCase()} `;
  const named = namedKinds.findLast(([pattern]) => pattern.test(words));
  if (options.seKind === undefined && named && !/ (se|stderr|sd) /.test(words))
    return `If it holds ${named[1]}`;
  const cvs = Array.from(se, (own, row) => own / y[row]).filter((cv) => cv > 0 && cv < Infinity);
  const typical = isAmount(y) && cvs.length ? median(cvs) : Number.NaN;
  const found = `That makes the median CV ${formatPercent(typical, typical > 1 ? 0 : 3)}.`;
  if (options.seKind === "cv" && typical > 1)
    return `${found} If it holds percentages, give --se-kind cv-percent`;
  if (options.seKind === undefined && (typical > 2 || typical < 1e-3))
    return `${found} If it holds ${namedKinds[typical > 2 ? 0 : 1][1]}`;
  return undefined;
}

export function warnOfKindOfError(
  direct: DirectVariable,
  file: string,
  options: EstimateOptions,
  warn: Warn,
): void {
  const doubt = doubtOfErrors(direct, options);
  if (!doubt) return;
  const kind = options.seKind === "cv" ? "fractions" : "standard errors";
  warn("se-kind-in-doubt", `${file}: ${quote(options.se)} is read as ${kind}. ${doubt}.`);
}

/**
 * A figure often equals the sum of a few neighbours by chance. So a second column must add up too, or else such rows
 * must make nearly half of the table, as they do where every district has one.
 */
function subtotalsOf({ y, variances, sampleSizes, sizes, x }: AreaLevelSurvey): number[] {
  const orZero = (values: Float64Array): Float64Array => values.map((value) => value || 0);
  const amounts = orZero(y);
  const covariates = x.map((values) => values.map((value, area) => value * (sizes?.[area] ?? 1)));
  const others = [sizes, sampleSizes, variances, ...covariates].flatMap((own) => (own ? [orZero(own)] : []));
  const alone = subtotalsAmong(amounts, amounts);
  const found = [
    ...others.flatMap((other) => subtotalsAmong(amounts, other)),
    // A subtotal includes any area whose own figure was withheld.
    ...(sizes && x.length ? subtotalsAmong(sizes, covariates[0]) : []),
    ...(alone.length > 1 && sum(valuesAt(amounts, alone)) > 0.3 * sum(amounts) ? alone : []),
  ];
  return [...new Set(found)].sort((a, b) => a - b);
}

export function warnOfSubtotalAreas(
  variable: string,
  survey: AreaLevelSurvey,
  names: string[],
  warn: Warn,
): void {
  const suspects = isAmount(survey.y) ? subtotalsOf(survey).map((area) => names[area]) : [];
  if (suspects.length === 0) return;
  warn(
    "subtotal-in-frame",
    `The ${quote(variable)} of ${suspects.length > 1 ? "each of " : ""}${listOf(suspects, 20)} is the sum of other areas'. A total or subtotal counts its areas twice, in the model and in the region: remove it.`,
    suspects,
  );
}
