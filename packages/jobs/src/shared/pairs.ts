/** Lists such as "1=100,5=50", which a program may also give as an object. */

export type Pair = [name: string | undefined, value: string];

export const isNumeral = (text: string): boolean => /^[\d.+-]+$/.test(text);

function pairOf(item: string): Pair {
  const sign = item.lastIndexOf("=");
  return [sign < 0 ? undefined : item.slice(0, sign).trim(), item.slice(sign + 1).trim()];
}

/**
 * Each item's name, if it has one, and its value as text. Only a comma that follows what `endsItem` accepts ends an
 * item, so a name may hold commas.
 */
export function pairsOf(
  given: string | number | Readonly<Record<string, unknown>>,
  endsItem: (pair: Pair) => boolean,
): Pair[] {
  if (typeof given === "object") return Object.entries(given).map(([name, value]) => [name, String(value)]);
  const pairs: Pair[] = [];
  let open: string | undefined;
  for (const piece of String(given).split(",")) {
    open = open === undefined ? piece : `${open},${piece}`;
    if (!endsItem(pairOf(open))) continue;
    pairs.push(pairOf(open));
    open = undefined;
  }
  return open === undefined ? pairs : [...pairs, pairOf(open)];
}
