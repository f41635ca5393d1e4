import { faultAt, type Place, type Written } from "./syntax.ts";

export interface Token extends Place {
  kind: "number" | "word" | "quoted" | "sign" | "end";
  /** Without its quotes; for a sign or a keyword, its one spelling. */
  text: string;
}

const letter = String.raw`[\p{L}\p{M}\p{N}_]`;
const patterns: [Token["kind"], RegExp][] = [
  ["number", new RegExp(String.raw`(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?(?!${letter})`, "iuy")],
  ["word", new RegExp(`${letter}+`, "uy")],
  ["quoted", /"(?:[^"]|"")*"|“[^”]*”|'[^']*'/y],
  ["sign", /\.\.|[<>!=]=|<>|[-+*/()<>=,−≠≤≥]/y],
];
const keywords = ["and", "or", "not", "in"];
const spellings = new Map([
  ["==", "="],
  ["<>", "!="],
  ["≠", "!="],
  ["≤", "<="],
  ["≥", ">="],
  ["−", "-"],
]);

function remedyFor(character: string): string {
  if (`"“'`.includes(character)) return "This quotation mark is never closed.";
  const word = { "&": "and", "|": "or", "!": "not" }[character];
  const remedy = word ? `Write ${word}.` : "If it is part of a name, put the name in double quotes.";
  return `This sign has no meaning here. ${remedy}`;
}

function tokenAt(written: Written, start: number): Token {
  for (const [kind, pattern] of patterns) {
    pattern.lastIndex = start;
    const [text] = pattern.exec(written.text) ?? [];
    if (text === undefined) continue;
    const place = { start, end: start + text.length };
    if (kind === "quoted") return { kind, text: text.slice(1, -1).replaceAll('""', '"'), ...place };
    if (keywords.includes(text.toLowerCase())) return { kind: "sign", text: text.toLowerCase(), ...place };
    return { kind, text: spellings.get(text) ?? text, ...place };
  }
  const [character] = written.text.slice(start);
  throw faultAt(written, { start, end: start + character.length }, remedyFor(character));
}

/** The tokens from a character on. The last is the end. */
export function tokensOf(written: Written, from: number): Token[] {
  const { text } = written;
  const tokens: Token[] = [];
  for (let at = from; at < text.length; ) {
    if (/\s/.test(text[at])) at++;
    else at = tokens[tokens.push(tokenAt(written, at)) - 1].end;
  }
  return [...tokens, { kind: "end", text: "", start: text.length, end: text.length }];
}
