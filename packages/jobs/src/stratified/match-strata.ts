import { AreaframeError, listOf, suggestNames, type Warn } from "@areaframe/base";
import { type Identifiers, joinIdentifiers } from "@areaframe/tables";
import { strataNamed } from "../shared/strata.ts";

/** Where each of the sample's strata is among the known ones. A stratum on one side only is an error. */
export function matchStrata(
  sampled: Identifiers,
  known: Identifiers & { sizes?: number[] },
  warn: Warn,
  named: (names: readonly string[]) => string = strataNamed,
): { at: number[]; names: string[] } {
  const { indices, names } = joinIdentifiers(sampled, known, warn);
  const at = Array.from(indices);
  const unknown = sampled.names.filter((_, h) => at[h] < 0);
  if (unknown.length) {
    const message = `${sampled.file} has ${named(unknown)}, which ${known.file} lacks. ${suggestNames(unknown[0], known.names)}`;
    throw new AreaframeError("input", message, { file: sampled.file, value: unknown[0] });
  }
  const matched = new Set(at);
  const unsampled = names.filter((_, k) => !matched.has(k) && known.sizes?.[k] !== 0);
  if (unsampled.length) {
    const message =
      `${known.file} has ${named(unsampled)} with no sampled unit that has values, so the region's total cannot be ` +
      "estimated. Give such a stratum the name of a like one, or remove its rows to estimate the rest.";
    throw new AreaframeError("input", message, { file: known.file, value: unsampled[0] });
  }
  return { at, names: at.map((position) => names[position]) };
}

export function postStrataNamed(names: readonly string[]): string {
  return `${names.length === 1 ? "post-stratum" : "post-strata"} ${listOf(names)}`;
}
