/** From rules as users write them, `NAME: RULE`, to the conditions of a derived map. */
import { AreaframeError, countOf, flagOf, groupDigits, quote, suggestNames } from "@areaframe/base";
import { type ClassRule, type Condition, partsOf, reachesOf } from "@areaframe/geo/derived";
import { type Expression, faultAt, parseDefinition, type Written } from "../shared/expression/index.ts";
import { Comparisons, not, numberIn, type Test } from "./comparisons.ts";
import type { Layer } from "./map.ts";

const mostRules = 250;
const mostTests = 2000;
/** In pixels, with the buffers that a buffer is built on. */
const longestReach = 250;

export interface NamedRule extends ClassRule {
  name: string;
}

function known(layer: number): Condition {
  return { kind: "known", layer };
}

/** The layers that must have data for some tests to be tried: those named, unless a test asks whether they have. */
function neededBy(tests: Test[]): number[] {
  const asked = tests.flatMap(({ layers, asksNodata }) => (asksNodata ? layers : []));
  return [...new Set(tests.flatMap(({ layers }) => layers))].filter((layer) => !asked.includes(layer));
}

function guarded(layers: number[], holds: Condition): Condition {
  return layers.length ? { kind: "all", of: [holds, ...layers.map(known)] } : holds;
}

/** The passes over the pixels that a condition takes, about. */
export function testsIn(condition: Condition): number {
  const own =
    condition.kind === "within"
      ? condition.ranges.length
      : Number(/less|equal|near|class/.test(condition.kind));
  return partsOf(condition).reduce((sum, part) => sum + testsIn(part), own);
}

class RuleReader {
  readonly tests: Test[] = [];
  private readonly written: Written;
  private readonly layers: readonly Layer[];
  private readonly comparisons: Comparisons;
  private readonly earlier: readonly NamedRule[];
  private readonly names: readonly string[];

  /** `names` are those of all the classes. */
  constructor(
    written: Written,
    layers: readonly Layer[],
    earlier: readonly NamedRule[],
    names: readonly string[],
  ) {
    this.written = written;
    this.layers = layers;
    this.comparisons = new Comparisons(written, layers);
    this.earlier = earlier;
    this.names = names;
  }

  /** `unsure` are the layers that may lack data where the condition is tried. */
  read(node: Expression, unsure: readonly number[]): Condition {
    if (node.kind === "name") return this.classOf(node, node.name);
    if (node.kind === "call") return this.near(node, unsure);
    if (node.kind === "unary" && node.operator === "not") return not(this.read(node.operand, unsure));
    if (node.kind === "binary" && (node.operator === "and" || node.operator === "or")) {
      const kind = node.operator === "and" ? "all" : "any";
      const parts = [node.left, node.right].map((side) => this.read(side, unsure));
      return { kind, of: parts.flatMap((part) => (part.kind === kind ? partsOf(part) : part)) };
    }
    const isComparison = node.kind === "binary" && /[=<>]/.test(node.operator);
    if (node.kind !== "in" && !isComparison)
      throw faultAt(this.written, node, `A condition must come here, such as ${this.layers[0].name} = 1.`);
    const test = node.kind === "in" ? this.comparisons.among(node) : this.comparisons.compare(node);
    this.tests.push(test);
    return guarded(test.asksNodata ? [] : test.layers.filter((layer) => unsure.includes(layer)), test.holds);
  }

  private classOf(node: Expression, name: string): Condition {
    const earlier = this.earlier.map((rule) => rule.name);
    if (earlier.includes(name)) return { kind: "class", place: earlier.indexOf(name) };
    const layers = this.layers.map((layer) => layer.name);
    const problem = layers.includes(name)
      ? `A layer is no condition. Compare it, as in ${name} = 1.`
      : this.names.includes(name)
        ? "A rule can name only the classes before its own. Change their order, or write the condition out."
        : `There is no earlier class ${quote(name)}. ${suggestNames(name, [...earlier, ...layers])}`;
    throw faultAt(this.written, node, problem);
  }

  private near(node: Extract<Expression, { kind: "call" }>, unsure: readonly number[]): Condition {
    const { name, inputs } = node;
    if (name.toLowerCase() !== "near" || inputs.length !== 2)
      throw faultAt(
        this.written,
        node,
        "The one function is near, as in near(loss, 2): a class or a condition, and a reach.",
      );
    const reach = numberIn(inputs[1]) ?? -1;
    if (!Number.isInteger(reach) || reach < 0)
      throw faultAt(this.written, inputs[1], "The reach must be a whole number of pixels.");
    const before = this.tests.length;
    const holds = this.read(inputs[0], unsure);
    // A neighbour that has no data is never what is looked for.
    const near: Condition = { kind: "near", of: guarded(neededBy(this.tests.slice(before)), holds), reach };
    const whole = reachesOf([...this.earlier, { needs: [], holds: near }]).at(-1) as number;
    if (whole <= longestReach) return near;
    const problem = `This reaches ${countOf(whole, "pixel")}, with any buffers that it is built on, and the limit is ${longestReach}. Put a coarser layer first.`;
    throw faultAt(this.written, inputs[1], problem, "limit");
  }
}

/** `option` is the one that errors name. */
export function readRules(texts: readonly string[], layers: readonly Layer[], option: string): NamedRule[] {
  const pastLimit = (found: string, most: number): AreaframeError =>
    new AreaframeError(
      "limit",
      `${flagOf(option)} gives ${found}, and the limit is ${groupDigits(String(most))}. Give fewer.`,
      { option },
    );
  if (texts.length > mostRules) throw pastLimit(countOf(texts.length, "class", "classes"), mostRules);
  const definitions = texts.map((text) => parseDefinition({ option, text }, ":"));
  const names = definitions.map(({ name }) => name);
  const rules: NamedRule[] = [];
  let tests = 0;
  for (const [place, { name, namePlace, expression }] of definitions.entries()) {
    const written = { option, text: texts[place] };
    const fault = (problem: string): AreaframeError => faultAt(written, namePlace, problem);
    if (names.indexOf(name) < place) throw fault("An earlier class has this name. Join their rules with or.");
    if (!expression) {
      if (/^[^"].*([=<>]|\b(near|in)\s*\()/.test(written.text.trim()))
        throw fault("This looks like a rule with no name. Write NAME: RULE.");
      if (place < texts.length - 1)
        throw fault("A class with no rule takes all the rest, so it must come last.");
      rules.push({ name, needs: [], holds: { kind: "all", of: [] } });
      continue;
    }
    // Only when the whole rule has been read is it known which layers it lets through with no data.
    const reader = new RuleReader(written, layers, rules, names);
    reader.read(expression, []);
    const needs = neededBy(reader.tests);
    const holds = reader.read(
      expression,
      [...layers.keys()].filter((layer) => !needs.includes(layer)),
    );
    tests += testsIn(holds);
    if (tests > mostTests) throw pastLimit(`at least ${countOf(tests, "test")} of a pixel`, mostTests);
    rules.push({ name, needs, holds });
  }
  return rules;
}
