import { identifierKey } from "./join.ts";

/** Punctuation, spacing, invisible characters, and the accents and letters that are typed for an apostrophe. */
const marks = /[\p{P}\s\p{Cf}`\u02bb\u02bc]+/gu;

/**
 * What is left of an identifier without its punctuation or letter width.
 * A mark between digits, or before a number, has a meaning: 1.1 is not 11, nor is -1 or .1 the same as 1.
 */
function skeletonOf(name: string): string {
  const key = identifierKey(
    /\P{ASCII}/u.test(name)
      ? name
          .replaceAll("´", "'")
          .normalize("NFKC")
          .replace(/\p{Cf}/gu, "")
      : name,
  );
  const bare = key.replace(marks, (mark, at: number) => {
    if (!/\d/.test(key[at + mark.length] ?? "")) return "";
    if (at === 0) return /^[\p{Pd}.]$/u.test(mark) ? mark : "";
    return /\d/.test(key[at - 1]) ? " " : "";
  });
  return bare && bare !== key ? identifierKey(bare) : key;
}

/** The first two of these distinct identifiers that a reader would take for one. The second is the odder. */
export function findLookAlikes(names: readonly string[]): [number, number] | undefined {
  // Where all are in plain letters of one case, only numbers can be spelt in two ways.
  const all = names.join("\n");
  const isPlain = !/[^\n\dA-Z]/.test(all) || !/[^\n\da-z]/.test(all);
  if (isPlain && !/^0\d/m.test(all)) return undefined;
  const seen = new Map<string, number>();
  for (const [index, name] of names.entries()) {
    const skeleton = skeletonOf(name);
    const twin = seen.get(skeleton);
    if (twin !== undefined)
      return name === skeleton || name.length < names[twin].length ? [index, twin] : [twin, index];
    seen.set(skeleton, index);
  }
  return undefined;
}
