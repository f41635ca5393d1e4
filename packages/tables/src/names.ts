/** A name without the differences that people do not mean: letter case, spacing and Unicode form. */
export function foldName(name: string): string {
  return (/[^!-~]/.test(name) ? name.normalize("NFC").replace(/\s+/g, " ").trim() : name).toLowerCase();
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
