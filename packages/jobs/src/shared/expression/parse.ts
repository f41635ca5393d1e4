/** From text to a syntax tree. From the loosest: or; and; not; comparisons and `in`; + −; * /; a minus sign. */
import { countOf } from "@areaframe/base";
import { type Expression, faultAt, type Operator, type Place, type Written } from "./syntax.ts";
import { type Token, tokensOf } from "./tokens.ts";

export const longestExpression = 2000;
const deepestNesting = 32;
const comparisons = ["=", "!=", "<", "<=", ">", ">="];

class Parser {
  private readonly written: Written;
  private readonly tokens: Token[];
  private at = 0;
  private depth = 0;

  constructor(written: Written, from: number) {
    this.written = written;
    this.tokens = tokensOf(written, from);
  }

  whole(): Expression {
    const expression = this.either();
    if (this.next.kind === "end") return expression;
    const problem = this.isAt(")")
      ? "This bracket was never opened."
      : this.isAt(",")
        ? "A comma has no meaning here. Write decimals with a point."
        : "An operator is missing before this. If it is part of a name, put the name in double quotes.";
    throw faultAt(this.written, this.next, problem);
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private isAt(...signs: string[]): boolean {
    return this.next.kind === "sign" && signs.includes(this.next.text);
  }

  private take(...signs: string[]): Token | undefined {
    return this.isAt(...signs) ? this.tokens[this.at++] : undefined;
  }

  private since({ start }: Place): Place {
    return { start, end: this.tokens[this.at - 1].end };
  }

  private nested<Value>(opening: Token, read: () => Value): Value {
    if (++this.depth > deepestNesting) {
      const problem = `This is nested more than ${deepestNesting} deep, which is the limit. Simplify it.`;
      throw faultAt(this.written, opening, problem, "limit");
    }
    const value = read();
    this.depth--;
    return value;
  }

  private bracketed<Value>(read: () => Value): Value {
    const opening = this.take("(");
    if (!opening) throw faultAt(this.written, this.next, "A list in brackets must come here.");
    const value = this.nested(opening, read);
    if (this.take(")")) return value;
    if (this.next.kind === "end") throw faultAt(this.written, opening, "This bracket is never closed.");
    throw faultAt(this.written, this.next, "An operator or a closing bracket is missing before this.");
  }

  private list<Item>(read: () => Item): Item[] {
    return this.bracketed(() => {
      const items = [read()];
      while (this.take(",")) items.push(read());
      return items;
    });
  }

  private chain(signs: string[], operand: () => Expression): Expression {
    const first = this.next;
    let left = operand();
    for (let sign = this.take(...signs); sign; sign = this.take(...signs)) {
      const right = operand();
      left = { kind: "binary", operator: sign.text as Operator, left, right, ...this.since(first) };
    }
    return left;
  }

  private either(): Expression {
    return this.chain(["or"], () => this.chain(["and"], () => this.negation()));
  }

  private negation(): Expression {
    const sign = this.take("not");
    if (!sign) return this.comparison();
    const operand = this.nested(sign, () => this.negation());
    return { kind: "unary", operator: "not", operand, ...this.since(sign) };
  }

  private comparison(): Expression {
    const first = this.next;
    const left = this.sum();
    if (this.isAt("not", "in")) return this.membership(left, first);
    const sign = this.take(...comparisons);
    if (!sign) return left;
    const right = this.sum();
    if (this.isAt(...comparisons))
      throw faultAt(this.written, this.next, "Comparisons cannot be chained. Write two, joined by and.");
    return { kind: "binary", operator: sign.text as Operator, left, right, ...this.since(first) };
  }

  private membership(subject: Expression, first: Token): Expression {
    const negated = this.take("not");
    if (negated && !this.isAt("in"))
      throw faultAt(this.written, negated, "Write and not, or not, or not in.");
    this.take("in");
    const items = this.list(() => ({ first: this.sum(), last: this.take("..") && this.sum() }));
    const place = this.since(first);
    const operand: Expression = { kind: "in", subject, items, ...place };
    return negated ? { kind: "unary", operator: "not", operand, ...place } : operand;
  }

  private sum(): Expression {
    return this.chain(["+", "-"], () => this.chain(["*", "/"], () => this.signed()));
  }

  private signed(): Expression {
    const sign = this.take("-", "+");
    if (!sign) return this.term();
    const operand = this.nested(sign, () => this.signed());
    return sign.text === "+" ? operand : { kind: "unary", operator: "-", operand, ...this.since(sign) };
  }

  private term(): Expression {
    if (this.isAt("(")) return this.bracketed(() => this.either());
    const { kind, text, ...place } = this.next;
    if (kind === "sign" || kind === "end")
      throw faultAt(this.written, place, "A name or a number must come here.");
    this.at++;
    if (kind === "number") {
      if (!Number.isFinite(Number(text))) throw faultAt(this.written, place, "This number is too large.");
      return { kind, value: Number(text), ...place };
    }
    if (kind === "word" && this.isAt("("))
      return { kind: "call", name: text, inputs: this.list(() => this.either()), ...this.since(place) };
    return { kind: "name", name: text, isQuoted: kind === "quoted", ...place };
  }
}

function checkLength(written: Written): void {
  const end = written.text.length;
  if (end <= longestExpression) return;
  const problem = `It has ${countOf(end, "character")}, and the limit is ${countOf(longestExpression, "character")}. Shorten it.`;
  throw faultAt(written, { start: longestExpression, end }, problem, "limit");
}

/** Parses the text from a character on. Nothing in it is ever run as code. */
export function parseExpression(written: Written, from = 0): Expression {
  checkLength(written);
  return new Parser(written, from).whole();
}

export interface Definition {
  name: string;
  namePlace: Place;
  /** None if the text has no `sign`, and so is a name alone. */
  expression?: Expression;
}

/** Parses `NAME: EXPRESSION` or `NAME = EXPRESSION`. The name is any text, in double quotes if it holds the sign. */
export function parseDefinition(written: Written, sign: ":" | "="): Definition {
  checkLength(written);
  const { text } = written;
  const quoted = /^\s*"((?:[^"]|"")*)"\s*/.exec(text);
  const at = text.indexOf(sign, quoted?.[0].length);
  const head = at < 0 ? text : text.slice(0, at);
  const name = (quoted?.[0] === head ? quoted[1].replaceAll('""', '"') : head).trim();
  const namePlace = { start: head.length - head.trimStart().length, end: head.trimEnd().length };
  if (!name) throw faultAt(written, { start: 0, end: 0 }, `A name must come first, before "${sign}".`);
  return { name, namePlace, expression: at < 0 ? undefined : parseExpression(written, at + 1) };
}
