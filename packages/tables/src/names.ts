import { decoderFor, tryDecoding } from "@areaframe/base/encodings";

/** The upper halves of the code pages in which Excel opens UTF-8 that has no byte-order mark. */
let codePages: string[] | undefined;

/** UTF-8 that a spreadsheet has taken for a code page, as in "DoÃ±a", as it was meant. Other text is almost never valid so. */
function ungarbled(name: string): string {
  if (!/\P{ASCII}{2}/u.test(name)) return name;
  const upperHalf = Uint8Array.from({ length: 128 }, (_, i) => 128 + i);
  codePages ??= ["1252", "1250", "10000"].flatMap((page) => decoderFor(page)?.(upperHalf) ?? []);
  for (const page of codePages) {
    const bytes = Array.from(name, (letter) =>
      letter < "\x80" ? letter.charCodeAt(0) : 128 + page.indexOf(letter),
    );
    const meant = bytes.includes(127) ? undefined : tryDecoding("utf-8", Uint8Array.from(bytes));
    if (meant !== undefined) return meant;
  }
  return name;
}

/** A name without the differences that people do not mean: letter case, spacing, Unicode form and garbled accents. */
export function foldName(name: string): string {
  return (
    /[^!-~]/.test(name) ? ungarbled(name).normalize("NFC").replace(/\s+/g, " ").trim() : name
  ).toLowerCase();
}

/** The names, with a number after each repeat: "y", "y (2)". */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const repeats = new Map<string, number>();
  return names.map((name) => {
    let count = (repeats.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name} (${count})`)) count++;
    repeats.set(name, count);
    return count > 1 ? `${name} (${count})` : name;
  });
}
