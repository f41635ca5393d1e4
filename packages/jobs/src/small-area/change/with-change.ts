/** Adds to one year's estimates their change since the year before, and what the next year will need. */

import { type EstimateRow, groupBy, quote, type Warn } from "@areaframe/base";
import { type CurrentSeason, compareSeasons, type Season } from "@areaframe/core/change";
import { isAmount } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import { checkRowCount } from "../../framework/spending.ts";
import { usageError } from "../../framework/usage.ts";
import type { EstimationOptions } from "../options.ts";
import type { NamedValues } from "../survey.ts";
import { estimationSteps } from "../work.ts";
import { warnOfOverlap } from "./flags.ts";
import { keepReports } from "./kept-reports.ts";
import type { ChangeOptions } from "./options.ts";
import { type Previous, pairVariables, readPrevious, refusal } from "./read-previous.ts";
import type { ChangeDetails } from "./results.ts";
import { changeRows, compositeRows, publishedFor, withMeasure } from "./rows.ts";
import { align, lastSeason } from "./same-frame.ts";
import { describeChange, keepingNote } from "./summary.ts";
import { type MatchedSurvey, matchedSurvey, type NamedSurveys, seasonsOf } from "./surveys.ts";

type Options = Omit<EstimationOptions, "estimator"> & ChangeOptions & { estimator?: string[] };

/** Of the estimators asked for, those that need only this year's survey. `composite` is made from `hierarchical`. */
export function ofOneYear<Name extends string>(asked?: Name[]): Exclude<Name, "composite">[] | undefined {
  const names = asked?.filter((name): name is Exclude<Name, "composite"> => name !== "composite");
  return names?.length === 0 ? ["hierarchical" as Exclude<Name, "composite">] : names;
}

/** Reads `--previous`, if it is given, so that a wrong file is refused before the work. */
export async function previousOf(options: Options, context: JobContext): Promise<Previous | undefined> {
  if (options.estimator?.includes("composite")) {
    if (options.previous === undefined)
      throw usageError("estimator", "composite needs last year's result as --previous.");
    if (options.benchmark !== undefined)
      throw usageError("estimator", "composite is not scaled to --benchmark. Leave out one of them.");
  }
  if (options.previous === undefined) return undefined;
  context.adopt("keepReports", true);
  return readPrevious(context);
}

/** The rows that compare the years, and the composites to carry forward. */
function compareYears(
  { rows, lead, variables }: { rows: EstimateRow[]; lead: string; variables: NamedValues[] },
  { now, seasons, previous }: { now: MatchedSurvey; seasons: Map<string, CurrentSeason>; previous: Previous },
  options: Options,
  warn: Warn,
): {
  rows: EstimateRow[];
  change: NonNullable<ChangeDetails["change"]>;
  composites: Map<string, Season["composite"]>;
} {
  const { survey } = now;
  const alignment = align(previous, now, warn);
  const [thisYear, lastYear] = [rows, previous.rows].map((own) => groupBy(own, ({ variable }) => variable));
  const showsComposite = options.estimator?.includes("composite") ?? options.benchmark === undefined;
  const composites = new Map<string, Season["composite"]>();
  const compared = Array.from(pairVariables([...seasons.keys()], previous, warn), ([variable, kept]) => {
    const season = seasons.get(variable) as CurrentSeason;
    const comparison = compareSeasons(lastSeason(kept, previous, now, alignment), season);
    warnOfOverlap(variable, comparison, survey, previous.file, warn);
    if (comparison.composite) composites.set(variable, comparison.composite);
    const setting = {
      survey,
      options,
      comparison,
      land: variables.find(({ name }) => name === variable)?.land,
    };
    const [after, before] = [thisYear.get(variable), lastYear.get(kept.variable)].map((own = []) =>
      groupBy(own, ({ estimator }) => estimator),
    );
    const degrees = season.levels.map(({ degreesOfFreedom }) => degreesOfFreedom);
    const changes = [...after].flatMap(([name, own]) => {
      const isCount = own[0].flags.includes("map-only");
      if (name !== lead && !isCount && !options.estimator) return [];
      const published = publishedFor(before.get(name) ?? [], survey, alignment.areas);
      if (published) return changeRows(own, published, degrees, setting);
      if (isCount) return [];
      const remedy = "Give the same --estimator in both years.";
      throw refusal(
        previous,
        `lacks the rows of ${quote(kept.variable)} by ${name}, from which its change is measured. ${remedy}`,
      );
    });
    const composite = showsComposite
      ? compositeRows(
          after.get(lead) as EstimateRow[],
          isAmount(season.fits.table.sample.listed?.y ?? season.y),
          setting,
        )
      : [];
    const matched = comparison.matches[survey.areas.length];
    return {
      rows: [...changes, ...composite],
      change: {
        variable,
        previous: kept.variable,
        matched,
        compositeWeight: comparison.composite?.weight ?? null,
      },
    };
  });
  return {
    rows: compared.flatMap((own) => own.rows),
    change: compared.map(({ change }) => change),
    composites,
  };
}

export function withChange<Details>(
  outcome: Outcome<EstimateRow, Details>,
  { previous, ...named }: NamedSurveys & { previous?: Previous },
  options: Options,
  context: JobContext,
): Outcome<EstimateRow, Details & ChangeDetails> {
  const now = matchedSurvey(named);
  const { areas, strata, cell } = now.survey;
  const steps = estimationSteps(cell.length, areas.length, strata.length, named.surveys[0].sample.x.length);
  const variables = named.surveys.flatMap(({ sample }) => sample.y);
  context.spend(variables.length * steps, "Give fewer variables.");
  const seasons = seasonsOf(named, options);
  const { details } = outcome;
  if (!previous)
    return {
      ...outcome,
      details: { ...details, summary: [...details.summary, keepingNote], reports: keepReports(now, seasons) },
    };

  const lead = details.recommended as string;
  const {
    rows: added,
    change,
    composites,
  } = compareYears(
    { rows: outcome.rows, lead, variables },
    { now, seasons, previous },
    options,
    context.warn,
  );
  const rows = [...outcome.rows.map((row) => withMeasure(row, row.measure ?? "area")), ...added];
  checkRowCount(context, rows.length, "Ask for fewer estimators with --estimator.");
  const carried = new Map(
    Array.from(seasons, ([name, own]) => [
      name,
      { ...own, composite: composites.get(name) ?? own.composite },
    ]),
  );
  const [answer, ...more] = details.summary;
  const overlap = { matched: change[0].matched, sampled: cell.length };
  const summary = [...describeChange(answer, rows, lead, overlap, options), ...more, keepingNote];
  return { ...outcome, rows, details: { ...details, summary, change, reports: keepReports(now, carried) } };
}
