import { distance } from "fastest-levenshtein";
import { listOf, quote } from "./text.ts";

/** The command-line spelling of an option: `frameSize` is `--frame-size`. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A sentence that offers the nearest of the known names, or lists them if none is near. */
export function suggestNames(wanted: string, known: readonly string[]): string {
  const near = known
    .map((name) => ({ name, edits: distance(wanted.toLowerCase(), name.toLowerCase()) }))
    .filter(({ edits }) => edits <= Math.max(Math.min(2, wanted.length - 1), wanted.length / 3))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, 3);
  if (near.length) return `Did you mean ${near.map(({ name }) => quote(name)).join(" or ")}?`;
  return known.length ? `Choose from ${listOf(known, 20)}.` : "There are none to choose from.";
}
