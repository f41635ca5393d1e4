/** From the text of `--derive` to formulas. */
import { listOf, quote, suggestNames } from "@areaframe/base";
import { type Factor, type Formula, leavesOf, type Variable } from "@areaframe/core/derived";
import type { JobContext } from "../../framework/context.ts";
import { type Expression, faultAt, parseDefinition, type Written } from "../expression/index.ts";
import type { DerivedOptions } from "./options.ts";
import { readFactors } from "./read-factors.ts";

/** A class, a label or an item. */
export interface Subject {
  name: string;
  /** Another name that it may go by, such as a class's in the legend. */
  alias?: string;
}

export interface Definitions {
  parsed: {
    written: Written;
    name: string;
    namePlace: { start: number; end: number };
    expression: Expression;
  }[];
  factors: ReadonlyMap<string, Factor>;
}

/** Parses `--derive` and reads `--factors`, which is quick, and so comes before the sample is read. */
export async function readDefinitions(options: DerivedOptions, context: JobContext): Promise<Definitions> {
  const parsed = (options.derive ?? []).map((text) => {
    const written = { option: "derive", text };
    const { name, namePlace, expression } = parseDefinition(written, "=");
    if (!expression)
      throw faultAt(written, namePlace, "Give the figure a name, as in 'fall = early - late'.");
    return { written, name, namePlace, expression };
  });
  return { parsed, factors: options.factors === undefined ? new Map() : await readFactors(context) };
}

export interface DerivedFormula {
  name: string;
  expression: string;
  formula: Formula;
}

const constant = (value: number): Factor => ({ kind: "factor", value, se: 0 });

const isEstimated = (formula: Formula): boolean => leavesOf(formula).some(({ kind }) => kind === "variable");

const foldCase = (name: string): string => name.normalize().toLowerCase();

/** What a name may stand for. */
interface Meaning extends Subject {
  kind: "estimate" | "factor" | "figure";
  formula(): Formula;
}

function meaningOf(
  written: Written,
  node: Expression & { name: string },
  meanings: readonly Meaning[],
): Formula {
  const { name } = node;
  const tests = [
    (own: Meaning) => own.name === name || own.alias === name,
    (own: Meaning) => [own.name, own.alias ?? own.name].map(foldCase).includes(foldCase(name)),
  ];
  const found = tests.map((test) => meanings.filter(test)).find(({ length }) => length > 0) ?? [];
  if (found.length === 1) return found[0].formula();
  const known = [...new Set(meanings.flatMap((own) => (own.alias ? [own.name, own.alias] : own.name)))];
  const hint = meanings.some(({ kind }) => kind === "factor") ? "" : " Give any factors with --factors.";
  const problem =
    found.length === 0
      ? `No estimate, factor or earlier figure has this name. ${suggestNames(name, known)}${hint}`
      : found.some(({ kind }) => kind === "factor")
        ? "This names both a factor and something else. Rename the factor."
        : `This may mean ${listOf(found.map((own) => own.name))}. Write the one that is meant, in double quotes.`;
  throw faultAt(written, node, problem);
}

function formulaOf(written: Written, expression: Expression, meanings: readonly Meaning[]): Formula {
  /** In "171" + 172 the second is a class too, but in 2 * "171" and 1 - "1" / "2" the first is a number. */
  const refuseCode = (node: Expression): void => {
    const text = written.text.slice(node.start, node.end);
    if (node.kind === "number" && meanings.some(({ name, kind }) => kind === "estimate" && name === text))
      throw faultAt(
        written,
        node,
        `Write "${text}" in double quotes for the class, or ${text}.0 for the number.`,
      );
  };
  const visit = (node: Expression): Formula => {
    if (node.kind === "number") return constant(node.value);
    if (node.kind === "name") return meaningOf(written, node, meanings);
    if (node.kind === "unary" && node.operator === "-")
      return { kind: "-", left: constant(0), right: visit(node.operand) };
    const kind = (["+", "-", "*", "/"] as const).find(
      (sign) => node.kind === "binary" && node.operator === sign,
    );
    if (node.kind !== "binary" || !kind)
      throw faultAt(written, node, "A figure is made of + - * /, brackets, numbers and names alone.");
    const [left, right] = [visit(node.left), visit(node.right)];
    for (const [own, other] of [
      [node.left, right],
      [node.right, left],
    ] as const) {
      const isPlainNumber =
        own.kind === "number" && isEstimated(other) && ("*/".includes(kind) || isRatio(other));
      if (!isPlainNumber) refuseCode(own);
    }
    return { kind, left, right };
  };
  const formula = visit(expression);
  if (isEstimated(formula)) return formula;
  refuseCode(expression);
  throw faultAt(written, expression, "This uses no estimate. Name a class, a label or an item in it.");
}

function isRatio(formula: Formula): boolean {
  if (!("left" in formula)) return false;
  if (formula.kind === "/" && isEstimated(formula.right)) return true;
  return isRatio(isEstimated(formula.left) ? formula.left : formula.right);
}

/** Each figure's formula, in which `variableOf` stands for a subject. A figure may use those before it. */
export function formulasOf<Own extends Subject>(
  { parsed, factors }: Definitions,
  subjects: readonly Own[],
  variableOf: (subject: Own) => Variable,
): DerivedFormula[] {
  const variables = new Map<Own, Variable>();
  const once = (subject: Own): Variable => {
    if (!variables.has(subject)) variables.set(subject, variableOf(subject));
    return variables.get(subject) as Variable;
  };
  const meanings: Meaning[] = [
    ...subjects.map(
      (own): Meaning => ({ name: own.name, alias: own.alias, kind: "estimate", formula: () => once(own) }),
    ),
    ...Array.from(factors, ([name, factor]): Meaning => ({ name, kind: "factor", formula: () => factor })),
  ];
  return parsed.map(({ written, name, namePlace, expression }) => {
    const taken = meanings.find((own) => own.name === name);
    if (taken)
      throw faultAt(
        written,
        namePlace,
        `${quote(name)} is already the name of another ${taken.kind}. Choose a new one.`,
      );
    const formula = formulaOf(written, expression, meanings);
    meanings.push({ name, kind: "figure", formula: () => formula });
    return {
      name,
      expression: written.text.slice(written.text.indexOf("=", namePlace.end) + 1).trim(),
      formula,
    };
  });
}
