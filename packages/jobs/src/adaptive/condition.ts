import { printable, quote } from "@areaframe/base";
import { usageError } from "../framework/usage.ts";

/** What makes a unit bring in its neighbours. */
export interface Condition {
  column: string;
  /** For people, such as "count >= 5". */
  text: string;
  /** 1 for each value that meets it. A value that is not yet known does not. */
  meets(values: Float64Array): Uint8Array;
}

const comparisons: Record<string, (value: number, limit: number) => boolean> = {
  ">=": (value, limit) => value >= limit,
  "<=": (value, limit) => value <= limit,
  "!=": (value, limit) => value < limit || value > limit,
  ">": (value, limit) => value > limit,
  "<": (value, limit) => value < limit,
  "=": (value, limit) => value === limit,
};

const grammar = /^([^<>=!]*)(>=|<=|!=|>|<|=)\s*([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)$/i;

export function parseCondition(written: string, y: readonly string[]): Condition {
  const plain = written.trim().replace("≥", ">=").replace("≤", "<=").replace("≠", "!=").replace("==", "=");
  const [, named, operator, limit] = grammar.exec(plain) ?? [];
  if (!operator) {
    throw usageError(
      "condition",
      `cannot be ${quote(written)}. Give one of >=, >, <=, <, = and != and then a number, ` +
        "such as '>=5' or 'cover>0.5', in quotes so that the shell leaves it alone.",
    );
  }
  const column = named.trim() || y[0];
  const [compare, threshold] = [comparisons[operator], Number(limit)];
  return {
    column,
    text: `${printable(column)} ${operator} ${limit}`,
    meets: (values) =>
      new Uint8Array(values.length).map((_, unit) => Number(compare(values[unit], threshold))),
  };
}
