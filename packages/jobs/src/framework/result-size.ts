import { AreaframeError, countOf, type Result } from "@areaframe/base";
import type { Limits } from "./host.ts";

/** Refuses a result that is too large to write out: a long label costs nothing until every row repeats it. */
export function checkResultSize(result: Result, limits: Limits): void {
  const { rows: maxRows = Infinity, resultBytes: maxBytes } = limits;
  const refuse = (amount: string): never => {
    const message = `The result has more than ${amount}, which is the limit here. Ask for less at a time, or use the command line.`;
    throw new AreaframeError("limit", message);
  };
  if (result.rows.length > maxRows) refuse(countOf(maxRows, "row"));
  if (maxBytes === undefined) return;
  let bytes = 0;
  const measure = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(measure);
    else if (typeof value === "object" && value !== null) {
      for (const name in value) {
        bytes += name.length + 3;
        measure((value as Record<string, unknown>)[name]);
      }
    } else if (typeof value === "string") bytes += value.length + 2;
    else bytes += typeof value === "number" && !Number.isInteger(value) ? 18 : 4;
    if (++bytes > maxBytes) refuse(countOf(maxBytes, "byte"));
  };
  measure(result);
}
