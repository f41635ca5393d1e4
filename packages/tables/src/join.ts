import { AreaframeError, countOf, listOf, quote, type Warn } from "@areaframe/base";
import { foldName } from "./names.ts";

/** The distinct identifiers of one input. */
export interface Identifiers {
  /** The input's name, for messages. */
  file: string;
  names: readonly string[];
}

export interface Join {
  /** For each name of `from`, its index in `to`, or −1 if it has no match. No two share an index. */
  indices: Int32Array;
  /** The names of `to` as output should spell them. */
  names: string[];
}

/** What parts the values in the label of a row by several columns, as in "East × 1". */
export const crossingMark = " × ";

/** What is left of an identifier without the leading zeros, ".0", case and spacing that programs alter. */
export function identifierKey(name: string): string {
  if (/^[1-9]\d*$/.test(name)) return name;
  if (name.includes(crossingMark)) return name.split(crossingMark).map(identifierKey).join(crossingMark);
  const folded = foldName(name);
  // R writes 100000 as 1e+05.
  if (/^\d(?:\.\d)?e\+(?:0\d|1[0-4])$/.test(folded)) return String(Number(folded));
  // 1.000 may be one or a thousand.
  if (!/^-?\d+(?:[.,]\d+)?$/.test(folded) || /^[1-9]\d{0,2}[.,]000$/.test(folded)) return folded;
  return folded
    .replace(/^(-?)0+(?=\d)/, "$1")
    .replace(",", ".")
    .replace(/\.0+$/, "");
}

/** Of two spellings of one identifier, the one that kept its zeros and gained no ".0"; else the first. */
function betterSpelling(first: string, second: string): string {
  const [a, b] = [first, second].map((name) => /^(\d+)(?:[.,]0+)?$/.exec(name)?.[1]);
  if (b === undefined) return first;
  return a !== undefined && a.length >= b.length ? a : b;
}

function indicesByKey(names: readonly string[], indices: Iterable<number>): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const index of indices) {
    const key = identifierKey(names[index]);
    const group = groups.get(key);
    if (group) group.push(index);
    else groups.set(key, [index]);
  }
  return groups;
}

/**
 * Matches one input's identifiers to another's. The caller reports those that have no match.
 * Spellings such as 01001 and 1001 are joined, with a warning, where each side has only one of them.
 */
export function joinIdentifiers(from: Identifiers, to: Identifiers, warn: Warn): Join {
  const positions = new Map<string, number>();
  for (const [index, name] of to.names.entries()) positions.set(name, index);
  const indices = Int32Array.from(from.names, (name) => positions.get(name) ?? -1);
  const names = [...to.names];
  if (!indices.includes(-1)) return { indices, names };

  const targets = indicesByKey(to.names, to.names.keys());
  const joined: number[] = [];
  for (const [key, sources] of indicesByKey(from.names, from.names.keys())) {
    const candidates = targets.get(key);
    const unmatched = sources.find((source) => indices[source] < 0);
    if (!candidates || unmatched === undefined) continue;
    const value = from.names[unmatched];
    if (sources.length > 1 || candidates.length > 1) {
      const ours = listOf(sources.map((source) => from.names[source]));
      const theirs = listOf(candidates.map((candidate) => to.names[candidate]));
      const message = `${from.file} has ${ours} where ${to.file} has ${theirs}, so the match for ${quote(value)} is in doubt. Spell each identifier the same way in both.`;
      throw new AreaframeError("input", message, { file: from.file, value });
    }
    indices[unmatched] = candidates[0];
    const spelling = betterSpelling(to.names[candidates[0]], value);
    if (!positions.has(spelling)) names[candidates[0]] = spelling;
    joined.push(unmatched);
  }
  if (joined.length) {
    const [ours, theirs] = [from.names[joined[0]], to.names[indices[joined[0]]]];
    const others = joined.length > 1 ? `, and likewise ${countOf(joined.length - 1, "other")}` : "";
    warn(
      "identifiers-joined",
      `${quote(ours)} in ${from.file} was joined to ${quote(theirs)} in ${to.file}${others}. They differ only in how they are written.`,
    );
  }
  return { indices, names };
}
