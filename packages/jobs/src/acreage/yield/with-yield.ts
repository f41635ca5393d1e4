/** Adds each crop's yield and production to the estimates of its area. */
import {
  AreaframeError,
  countOf,
  type EstimateRow,
  isRegion,
  printable,
  quote,
  type Warn,
} from "@areaframe/base";
import type { CurrentSeason } from "@areaframe/core/change";
import { cutsOf, type HarvestSurvey, harvestsOf, leastCuts } from "@areaframe/core/production";
import { criticalValues, estimateRow } from "@areaframe/core/statistics";
import type { Outcome } from "../../framework/job.ts";
import { usageError } from "../../framework/usage.ts";
import { strataNamed } from "../../shared/strata.ts";
import { describeInterval, mostCropsNamed } from "../../shared/wording.ts";
import { lasting, withMeasure } from "../../small-area/change/rows.ts";
import { matchedSurvey, type NamedSurveys, seasonsOf } from "../../small-area/change/surveys.ts";
import type { Survey } from "../../small-area/survey.ts";
import type { AcreageOptions } from "../options.ts";
import type { Yields } from "./read-yields.ts";

const estimator = "hierarchical";
/** With fewer effective cuts, the intervals hold less often than they claim. */
const fewCuts = 20;

const yieldFlags = { uncut: "No crop was cut here, so the yield rests on the cuts of other areas." };

function checkCuts(
  harvest: Pick<HarvestSurvey, "table" | "yields">,
  column: string,
  { strata }: Survey,
  { collapseStrata }: AcreageOptions,
  warn: Warn,
): void {
  const { cuts, grown, cut, effective } = cutsOf(harvest);
  const refusal = (problem: string): AreaframeError =>
    new AreaframeError("input", `--yield ${quote(column)} ${problem}`, { option: "yield", column });
  const found = `has a yield for ${countOf(cuts.length, "segment")} with the crop`;
  if (cuts.length < leastCuts)
    throw refusal(`${found}, and needs ${leastCuts} or more. Add cuts, or leave it out.`);
  if (effective < fewCuts)
    warn(
      "few-cuts",
      `${quote(column)} ${found}, which with their weights are worth ${Math.floor(effective)}. With under ${fewCuts}, the intervals of yield and production may be too narrow. Cut more where most of the crop is.`,
    );
  const uncut = strata.filter((_, h) => grown[h] > 0 && cut[h] === 0);
  if (uncut.length === 0) return;
  const problem = `has no yield in ${strataNamed(uncut)}, where the crop was found.`;
  if (!collapseStrata)
    throw refusal(`${problem} Add a cut there, or give --collapse-strata to use the other strata's yield.`);
  warn(
    "few-cuts",
    `${quote(column)} ${problem} The other strata's yield was used, and the errors do not allow for a difference.`,
  );
}

/** `like` are the crop's rows of area, in the order of `survey.places`. */
function harvestRows(
  like: EstimateRow[],
  { fits, levels }: CurrentSeason,
  yields: Float64Array,
  { places }: Survey,
  options: AcreageOptions,
): EstimateRow[] {
  const areas = levels.slice();
  const isOfficial = options.benchmark !== undefined;
  for (const [i, { target }] of places.entries()) {
    const { estimate, se, flags } = like[i];
    const isExact = flags.includes("official-total");
    const variance = (se ?? (isExact ? 0 : Number.NaN)) ** 2;
    areas[target] = {
      ...levels[target],
      estimate: estimate ?? Number.NaN,
      variance,
      ...(isExact && { skewness: 0 }),
    };
  }
  const harvests = harvestsOf({ table: fits.table, yields, areas, isOfficial });
  const isTextbook = options.interval === "textbook";
  const settings = {
    variable: like[0].variable,
    critical: criticalValues(options.confidence),
    isAmount: true,
    cutsAtZero: !isTextbook,
  };
  return (["yield", "production"] as const).flatMap((measure) =>
    places.map(({ target, area, district }, i) => {
      const { n, [measure]: figure } = harvests[target];
      const inherited = like[i].flags.filter(
        (flag) => measure === "production" && lasting.has(flag) && flag !== "official-total",
      );
      const flags = n ? inherited : [...inherited, "uncut"];
      return withMeasure(estimateRow({ ...figure, estimator, area, district, n, flags }, settings), measure);
    }),
  );
}

/** The region's production and yield of each crop that has them. */
export function describeHarvest(rows: EstimateRow[], { unit, confidence }: AcreageOptions): string[] {
  const [yields, productions] = ["yield", "production"].map((own) =>
    rows.filter((row) => row.measure === own && isRegion(row)),
  );
  return productions
    .slice(0, mostCropsNamed)
    .map(
      (row, j) =>
        `The production of ${printable(row.variable)} is ${describeInterval(row, confidence)}, at a yield of ${describeInterval(yields[j], confidence, unit === "acres" ? "an acre" : "a hectare")}, from ${countOf(row.n, "cut")}.`,
    );
}

export function withYield<Details>(
  outcome: Outcome<EstimateRow, Details>,
  surveys: NamedSurveys["surveys"],
  yields: Yields,
  options: AcreageOptions,
  warn: Warn,
): Outcome<EstimateRow, Details> {
  if (yields.size === 0) return outcome;
  const { details } = outcome;
  if (details.recommended !== estimator)
    throw usageError(
      "yield",
      `rests on the areas of ${estimator}, but ${details.recommended} leads here. Leave out --estimator, or add ${estimator} to it, or merge strata if there are hundreds.`,
    );
  const named = { surveys, ids: Array.from(surveys[0].sample.area.codes.keys(), String) };
  const [{ survey }, seasons] = [matchedSurvey(named), seasonsOf(named, options)];
  const added = [...yields].flatMap(([variable, { column, values }]) => {
    const season = seasons.get(variable);
    if (!season) return [];
    checkCuts({ table: season.fits.table, yields: values }, column, survey, options, warn);
    const like = outcome.rows.filter(
      (row) => row.variable === variable && row.estimator === estimator && (row.measure ?? "area") === "area",
    );
    return harvestRows(like, season, values, survey, options);
  });
  const [answer, ...more] = details.summary;
  return {
    rows: [...outcome.rows.map((row) => withMeasure(row, row.measure ?? "area")), ...added],
    flags: { ...outcome.flags, ...yieldFlags },
    details: { ...details, summary: [answer, ...describeHarvest(added, options), ...more] },
  };
}
