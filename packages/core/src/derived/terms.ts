/** A weighted sum of variables: its value at each unit, and the values that a unit could have. */
import type { Partition, Variable } from "./formula.ts";

export interface Term {
  variable: Variable;
  values: Float64Array;
  coefficient: number;
}

export interface ValueRange {
  lowest: number;
  highest: number;
}

export function valueAt(terms: readonly Term[], unit: number): number {
  let value = 0;
  for (const { values, coefficient } of terms) value += coefficient * values[unit];
  return value;
}

/** The least and the most that a unit could add. For 3 a − b, of two labels among others, they are −1 and 3. */
export function rangeOf(terms: readonly Omit<Term, "values">[]): ValueRange {
  const choices = new Map<Partition | Variable, number[]>();
  for (const { variable, coefficient } of terms) {
    const key = variable.partition ?? variable;
    const most = variable.scale === "share" || coefficient === 0 ? coefficient : coefficient * Infinity;
    choices.set(key, [...(choices.get(key) ?? []), most, ...(variable.scale === "signed" ? [-most] : [])]);
  }
  const range = { lowest: 0, highest: 0 };
  for (const [key, values] of choices) {
    // Where the sample found one label alone, a unit may yet have another.
    const isWhole = "size" in key && key.size > 1 && values.length === key.size;
    range.lowest += Math.min(...values, isWhole ? Infinity : 0);
    range.highest += Math.max(...values, isWhole ? -Infinity : 0);
  }
  return range;
}
