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

/** Orders labels as people do: numbers by value and first, then text, with "s2" before "s10". */
export function compareLabels(a: string, b: string): number {
  const [first, second] = [a, b].map((label) => (/^-?\d+(\.\d+)?$/.test(label) ? Number(label) : Infinity));
  if (first !== second) return first < second ? -1 : 1;
  const [left, right] = [a, b].map((label) => label.replace(/\d+/g, (digits) => digits.padStart(20, "0")));
  if (left !== right) return left < right ? -1 : 1;
  return a < b ? -1 : Number(a > b);
}

/** A class in a picture or a sentence: "Corn (1)". */
export function classLabel(code: string, name?: string | null): string {
  return name ? `${name} (${code})` : code;
}

/** A column's name with a space before each inner capital: "plotArea" as "plot Area". */
export function spacedName(name: string): string {
  return name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ");
}
