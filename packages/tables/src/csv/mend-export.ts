/**
 * Collect Earth Online quotes a value only if it holds a comma, never doubles a quotation mark, and does not quote its
 * last column of guests at all. Its rows can still be told apart, since each starts with two numbers.
 */
const header = /^plot_?id,(sample_?id|center_lon),.*\bflagged\b.*/i;
const rowStart = /\r?\n(?=\d+,-?[\d.]+,)/;
const cell = /"(.{0,9999}?)"(?=,|$)|[^,]*/sy;

function cellsIn(row: string): string[] {
  const cells: string[] = [];
  for (let at = 0; at <= row.length; at = cell.lastIndex + 1) {
    cell.lastIndex = at;
    const [written, quoted] = cell.exec(row) as RegExpExecArray;
    cells.push(quoted ?? written);
  }
  return cells;
}

/** An export as proper CSV, on the same lines. It is undefined for any other text. */
export function mendExport(text: string): string | undefined {
  const [names] = header.exec(text) ?? [];
  if (names === undefined) return undefined;
  const width = cellsIn(names).length;
  const endsWithGuests = /guest interpreters\s*$/i.test(names);
  const mended = text
    .trimEnd()
    .split(rowStart)
    .map((row) => {
      const cells = cellsIn(row);
      if (endsWithGuests && cells.length > width) cells.push(cells.splice(width - 1).join(","));
      return cells.map((value) => `"${value.replaceAll('"', '""')}"`).join(",");
    });
  return mended.join("\n");
}
