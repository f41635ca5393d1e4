/** Options that give a number to each of some names, such as "1=80,2=120". */
import { listOf, quote, suggestNames } from "@areaframe/base";
import * as z from "zod";
import * as field from "../framework/schema/fields.ts";
import { usageError } from "../framework/usage.ts";
import { isNumeral, pairsOf } from "./pairs.ts";

export type NamedNumbers = number | string | readonly number[] | Record<string, number>;

export function namedNumbers(
  placeholder: string,
  description: string,
): z.ZodType<NamedNumbers, NamedNumbers> {
  const shapes = [
    z.number(),
    z.string().min(1),
    z.array(z.number()).min(1),
    z.record(z.string(), z.number()),
  ] as const;
  return field.expression(
    placeholder,
    description,
    z.union(shapes, "give numbers, each as NAME=NUMBER or alone"),
  );
}

/** The items in order, each above zero. No name comes twice, and either all have one or none. */
export function readNamedNumbers(
  option: string,
  given: NamedNumbers,
): { names?: string[]; values: number[] } {
  const text = Array.isArray(given) ? given.join(",") : (given as Exclude<NamedNumbers, readonly number[]>);
  const pairs = pairsOf(text, ([name, value]) => name !== undefined || isNumeral(value));
  const values = pairs.map(([name, value]) => {
    if (/^[\d.e+-]+$/i.test(value) && Number(value) > 0 && Number(value) < Infinity) return Number(value);
    const whose = name === undefined ? "" : ` for ${quote(name)}`;
    throw usageError(
      option,
      `cannot be ${quote(value)}${whose}. Give a number above zero, with a decimal point and no other mark.`,
    );
  });
  const names = pairs.flatMap(([name]) => name ?? []);
  if (names.length === 0) return { values };
  if (names.length < values.length)
    throw usageError(option, "has a number with no name. Write each as NAME=NUMBER, with a decimal point.");
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) throw usageError(option, `names ${quote(repeated)} twice. Give it once.`);
  return { names, values };
}

/** Refuses a name that is not among `known`, which `where` describes, as in "--y". */
export function placesOfNames(
  option: string,
  names: readonly string[],
  known: readonly string[],
  where: string,
): number[] {
  return names.map((name) => {
    if (known.includes(name)) return known.indexOf(name);
    throw usageError(option, `names ${quote(name)}, which is not in ${where}. ${suggestNames(name, known)}`);
  });
}

/** The value of each of `known`, all of which must be named. */
export function valuesByName(
  option: string,
  { names, values }: { names: string[]; values: number[] },
  known: readonly string[],
  where: string,
): number[] {
  const places = placesOfNames(option, names, known, where);
  const lacking = known.filter((_, i) => !places.includes(i));
  if (lacking.length)
    throw usageError(option, `gives nothing for ${listOf(lacking)} of ${where}. Give one for each.`);
  return known.map((_, i) => values[places.indexOf(i)]);
}
