import type { AreaframeError } from "@areaframe/base";

export interface EstimatorChoice<Name extends string> {
  /** What `--estimator` named, if it was given. */
  asked: readonly Name[] | undefined;
  /** The error for an estimator that the input does not allow. */
  refusal(name: Name): AreaframeError | undefined;
  /** Whether an allowed estimator is shown unasked. By default all are. */
  isUsual?(name: Name): boolean;
}

/** The names in a design's table of estimators, in its order. */
export function namesOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

/** Those asked for, once each and in the order asked, or else all of the table that the input allows. */
export function chooseEstimators<Name extends string>(
  table: Record<Name, unknown>,
  { asked, refusal, isUsual = () => true }: EstimatorChoice<Name>,
): Name[] {
  if (!asked) return namesOf(table).filter((name) => !refusal(name) && isUsual(name));
  for (const name of asked) {
    const error = refusal(name);
    if (error) throw error;
  }
  return [...new Set(asked)];
}
