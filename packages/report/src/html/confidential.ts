/** A report is made to be handed on, so what is confidential is taken out before any of it is drawn. */
import type { Confidential, Result } from "@areaframe/base";

export function withoutParts(result: Result, withheld: readonly Confidential[]): Result {
  const parts = new Set<string>(withheld.map(({ part }) => part));
  const details = Object.entries(result.details).filter(([name]) => !parts.has(`details.${name}`));
  return {
    ...result,
    rows: parts.has("rows") ? [] : result.rows,
    details: Object.fromEntries(details) as Result["details"],
  };
}

export function noteOn({ part, what }: Confidential): string {
  const format = part === "rows" ? "CSV" : "JSON";
  return `${what} are confidential, and are not listed here. The result saved as ${format} has them.`;
}
