/** The figures that `--dates` and `--derive` ask for. */
import type { EstimateRow } from "@areaframe/base";
import { excessOf, type Formula, periodsOf, type Variable } from "@areaframe/core/derived";
import { type Definitions, formulasOf, type Subject } from "./definitions.ts";
import type { DerivedDetails } from "./results.ts";

/** What a row is of, and how it is estimated. */
export interface Figure extends Pick<EstimateRow, "variable" | "measure" | "date" | "since"> {
  formula: Formula;
}

export interface DatedSubject extends Subject {
  /** One for each date, or one alone if there are no dates. */
  variables: Variable[];
}

function overTime(variable: string, formulas: readonly Formula[], dates: readonly string[]): Figure[] {
  return [
    ...formulas.map((formula, d): Figure => ({ variable, measure: "area", date: dates[d], formula })),
    ...periodsOf(dates.length).map(
      ([since, date]): Figure => ({
        variable,
        measure: "change",
        date: dates[date],
        since: dates[since],
        formula: { kind: "-", left: formulas[date], right: formulas[since] },
      }),
    ),
  ];
}

function gainsAndLosses({ name: variable, variables }: DatedSubject, dates: readonly string[]): Figure[] {
  return (["gain", "loss"] as const).flatMap((measure) =>
    periodsOf(dates.length).map(([since, date]) => {
      const [more, less] = measure === "gain" ? [date, since] : [since, date];
      const formula = excessOf(variables[more], variables[less]);
      return { variable, measure, date: dates[date], since: dates[since], formula };
    }),
  );
}

/** With dates, each subject's figures over time. Then the derived ones, which with dates have their change too. */
export function figuresOf(
  subjects: readonly DatedSubject[],
  definitions: Definitions,
  dates?: readonly string[],
): { figures: Figure[] } & Pick<DerivedDetails, "derived"> {
  const byDate = (dates ?? [""]).map((_, d) =>
    formulasOf(definitions, subjects, ({ variables }) => variables[d]),
  );
  const observed = dates
    ? subjects.flatMap((own) => [...overTime(own.name, own.variables, dates), ...gainsAndLosses(own, dates)])
    : [];
  const figures = byDate[0].flatMap(({ name, formula }, i) =>
    dates
      ? overTime(
          name,
          byDate.map((own) => own[i].formula),
          dates,
        )
      : { variable: name, formula },
  );
  const derived = byDate[0].map(({ name, expression }) => ({ variable: name, expression }));
  return { figures: [...observed, ...figures], ...(derived.length > 0 && { derived }) };
}
