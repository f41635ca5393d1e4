export interface SqlColumn {
  name: string;
  /** Whether it is an INTEGER PRIMARY KEY, whose value is the row's key and is not stored with the others. */
  isKey: boolean;
  /** Its DEFAULT, where that is a plain number or text. */
  fallback: string | number | null;
}

const longestStatement = 500_000;
/** SQLite's own limit. */
const mostColumns = 2000;
/** Comments, quoted names and text, numbers, words, and single marks. What is left open runs to the end. */
const tokenPattern =
  /--[^\n]*|\/\*.*?(?:\*\/|$)|"(?:[^"]|"")*"?|'(?:[^']|'')*'?|`(?:[^`]|``)*`?|\[[^\]]*\]?|[-+]?[\d.]+(?:e[-+]?\d+)?(?!\w)|[\w$.\u0080-\uffff]+|\S/gis;
const constraintPattern = /^(CONSTRAINT|PRIMARY|UNIQUE|CHECK|FOREIGN)$/i;

function unquote(token: string): string {
  if (!/^["'`[]/.test(token)) return token;
  return token[0] === "[" ? token.slice(1, -1) : token.slice(1, -1).replaceAll(token[0].repeat(2), token[0]);
}

function fallbackOf(tokens: string[]): SqlColumn["fallback"] {
  const at = tokens.findIndex((token, i) => i > 0 && token.toUpperCase() === "DEFAULT");
  const token = at < 0 ? "" : (tokens[at + (tokens[at + 1] === "(" ? 2 : 1)] ?? "");
  if (/^["']/.test(token)) return unquote(token);
  if (/^(true|false)$/i.test(token)) return Number(/^t/i.test(token));
  return token && Number.isFinite(Number(token)) ? Number(token) : null;
}

/** The stored columns that a CREATE TABLE statement declares, or `undefined` if its rows are not stored by key. */
export function parseColumns(sql: string): SqlColumn[] | undefined {
  if (sql.length > longestStatement || /\)\s*WITHOUT\s+ROWID/i.test(sql)) return undefined;
  const definitions: string[][] = [[]];
  let depth = 0;
  for (const token of sql.match(tokenPattern) ?? []) {
    if (token === ")") depth--;
    if (depth === 1 && token === ",") definitions.push([]);
    else if (depth > 0 && !/^(--|\/\*)/.test(token)) definitions[definitions.length - 1].push(token);
    if (token === "(") depth++;
  }
  if (definitions.length > mostColumns || definitions.some((tokens) => tokens.length === 0)) return undefined;
  const wordsOf = (tokens: string[]): string =>
    tokens.map((token) => (/^["']/.test(token) ? "?" : token)).join(" ");
  const keyName = definitions
    .filter(([first]) => constraintPattern.test(first))
    .map(
      (tokens) =>
        /PRIMARY KEY \( ([^,)]+?)(?: AUTOINCREMENT| ASC)? \)/i.exec(tokens.map(unquote).join(" "))?.[1],
    )
    .find(Boolean);
  return definitions.flatMap((tokens) => {
    const name = unquote(tokens[0]);
    const words = wordsOf(tokens.slice(1));
    const isComputed = /\bAS \(/i.test(words) && !/CAST \(|\bSTORED\b/i.test(words);
    if (constraintPattern.test(tokens[0]) || isComputed) return [];
    const isPrimary = /\bPRIMARY KEY(?! DESC)/i.test(words) || name.toLowerCase() === keyName?.toLowerCase();
    return {
      name,
      isKey: isPrimary && /^INTEGER$/i.test(unquote(tokens[1] ?? "")),
      fallback: fallbackOf(tokens),
    };
  });
}
