/** The rows of derived figures, under any design. */
import { type EstimateRow, flagsRaised } from "@areaframe/base";
import {
  type Derived,
  type Domain,
  deriver,
  leavesOf,
  periodsOf,
  transitionsOf,
} from "@areaframe/core/derived";
import { criticalValues, estimateRow } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import type { DatedSubject, Figure } from "./figures.ts";
import type { DerivedOptions } from "./options.ts";
import type { Transition } from "./results.ts";

/** The region or an area, under one estimator. */
export interface Place extends Pick<EstimateRow, "area" | "district" | "estimator" | "n"> {
  domain: Domain;
  /** The sample's units that lie in it. */
  units: Int32Array;
  /** What a reader must be told of a figure, or why there is none. */
  flagsOf(derived: Derived): string[];
}

const remedy = "Ask for fewer dates, figures, classes or areas.";

/** A row weighs as much as this many units, and a ratio's limits take this many passes over them. */
const [rowWork, ratioPasses] = [300, 60];

function workOf(places: readonly Place[]): number {
  return places.reduce((work, { units }) => work + rowWork + units.length, 0);
}

/** Returns the function that gives a figure's row in a place. */
export function rowMaker(
  { formula, variable, ...when }: Figure,
  { confidence, interval }: DerivedOptions,
): (place: Place) => EstimateRow {
  const derive = deriver(formula, confidence);
  const critical = criticalValues(confidence);
  return (place) => {
    const { estimator, area, district, n } = place;
    const derived = derive(place.domain);
    const limits = interval === "textbook" ? undefined : derived.limits;
    const isUnbounded = limits !== undefined && limits.upper - limits.lower === Infinity;
    const flags = derived.dividesByZero
      ? ["unbounded-ratio"]
      : [...place.flagsOf(derived), ...flagsRaised({ "unbounded-ratio": isUnbounded })];
    const row = estimateRow(
      { ...derived, estimator, area, district, n, flags, limits },
      { variable, critical },
    );
    if (row.estimate === null && flags.length === 0) row.flags.push("unbounded-ratio");
    return Object.assign({ variable, ...when }, row);
  };
}

/** Figure by figure, and within each by place. */
export function derivedRows(
  figures: readonly Figure[],
  places: readonly Place[],
  options: DerivedOptions,
  context: JobContext,
): EstimateRow[] {
  const passes = figures.map(
    ({ formula }) => leavesOf(formula).length * (formula.kind === "/" ? ratioPasses : 1),
  );
  context.spend(workOf(places) * passes.reduce((total, own) => total + own, 0), remedy);
  return figures.flatMap((figure) => places.map(rowMaker(figure, options)));
}

/** The from-to areas of some labels, in each place where the sample found them. */
export function transitionRows(
  subjects: readonly DatedSubject[],
  places: readonly Place[],
  options: DerivedOptions,
  context: JobContext,
): Transition[] {
  const { dates = [] } = options;
  const at = (d: number) => subjects.map(({ variables }) => variables[d]);
  const found = periodsOf(dates.length).flatMap(([since, date]) => {
    const transitions = transitionsOf(at(since), at(date));
    context.spend(workOf(places) * transitions.length, remedy);
    return transitions.flatMap(({ from, to, variable }) => {
      const values = variable.values();
      const own = places.filter(({ units }) => units.some((unit) => values[unit] > 0));
      return own.map(rowMaker({ variable: "", formula: variable }, options)).map(
        ({ area, estimate, se, lower, upper }): Transition => ({
          area,
          since: dates[since],
          date: dates[date],
          from: subjects[from].name,
          to: subjects[to].name,
          estimate,
          se,
          lower,
          upper,
        }),
      );
    });
  });
  return found.sort((a, b) => Number(a.area !== null) - Number(b.area !== null));
}
