import type { Result } from "./result.ts";
import type { RowShape } from "./row-shapes.ts";

/**
 * What a job does.
 * - `measure`: reads figures off a map.
 * - `frame`: lists the units of a region.
 * - `draw`: takes a sample. Its seed is told and kept, and a file that it replaces may have been filled in.
 * - `estimate`: gives figures with their errors, from a sample.
 * - `evaluate`: tries a design on a known population.
 * - `other`: none of these, so nothing is assumed of it.
 */
export type JobKind = "measure" | "frame" | "draw" | "estimate" | "evaluate" | "other";

/** A part of a result that a report leaves out, since a report is made to be handed on. */
export interface Confidential {
  /** The rows, or one field of the details. */
  part: "rows" | `details.${string}`;
  /** What it holds, as a plural that starts a sentence: "The units drawn". */
  what: string;
  /** The option that makes it confidential. Without one, it always is. */
  when?: string;
}

/** All that code outside a job may know of its results. It is plain JSON, so that a page can be sent it. */
export interface Declaration {
  kind: JobKind;
  rows: RowShape;
  confidential: readonly Confidential[];
  /** The method in a paragraph, for a reader who has only the report. */
  method?: string;
  /** Further paragraphs, each for the results that were given an option. */
  methodWith?: Record<string, string>;
  /** What to do with the result, for the text's closing line. Estimates, frames and draws have their own. */
  next?: string;
}

/** Which farms were drawn is confidential. */
export const unitsDrawn: Confidential = { part: "rows", what: "The units drawn" };

/** Whether a result ran with an option, on which a part of the declaration may depend. */
export function wasGiven({ details }: Result, option: string): boolean {
  return (details.options[option] ?? false) !== false;
}

/** The parts that this result has, and that are confidential with the options that it ran with. */
export function confidentialIn(result: Result, { confidential }: Declaration): Confidential[] {
  const has = (part: string): boolean => part === "rows" || part.replace("details.", "") in result.details;
  return confidential.filter(({ part, when }) => has(part) && (when === undefined || wasGiven(result, when)));
}
