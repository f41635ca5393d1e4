/** The syntax that overlay's rules and derived figures share. Each reader refuses the kinds that it has no use for. */
import { AreaframeError, flagOf, printable } from "@areaframe/base";

/** The characters of a text from `start` up to `end`, counted from 0. */
export interface Place {
  start: number;
  end: number;
}

/** A user's text, and the option that gave it. */
export interface Written {
  option: string;
  text: string;
}

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";
export type Operator = "+" | "-" | "*" | "/" | "and" | "or" | Comparison;

export type Expression = Place &
  (
    | { kind: "number"; value: number }
    | { kind: "name"; name: string; isQuoted: boolean }
    | { kind: "unary"; operator: "-" | "not"; operand: Expression }
    | { kind: "binary"; operator: Operator; left: Expression; right: Expression }
    | { kind: "in"; subject: Expression; items: { first: Expression; last?: Expression }[] }
    | { kind: "call"; name: string; inputs: Expression[] }
  );

const charactersAround = 30;

/** An error that shows the text with a place marked, as in `a = »b«`. `problem` is whole sentences, with the remedy. */
export function faultAt(
  { option, text }: Written,
  { start, end }: Place,
  problem: string,
  code: "usage" | "limit" = "usage",
): AreaframeError {
  const cut = (part: string, kept: "start" | "end"): string => {
    if (part.length <= charactersAround) return part;
    return kept === "start" ? `${part.slice(0, charactersAround)}…` : `…${part.slice(-charactersAround)}`;
  };
  const found = text.slice(start, end);
  const shown = `${cut(text.slice(0, start), "end")}»${cut(found, "start")}«${cut(text.slice(end), "start")}`;
  const message = `${flagOf(option)} '${printable(shown)}', at character ${start + 1}: ${problem}`;
  return new AreaframeError(code, message, { option, value: found });
}
