import { expect, test } from "vitest";
import { parseDefinition, parseExpression } from "./index.ts";

const parse = (text) => parseExpression({ option: "derive", text });

function shown(node) {
  if (node.kind === "number") return String(node.value);
  if (node.kind === "name") return `<${node.name}>`;
  if (node.kind === "unary") return `(${node.operator} ${shown(node.operand)})`;
  if (node.kind === "binary") return `(${shown(node.left)} ${node.operator} ${shown(node.right)})`;
  if (node.kind === "call") return `${node.name}[${node.inputs.map(shown)}]`;
  const items = node.items.map(({ first, last }) =>
    last ? `${shown(first)}..${shown(last)}` : shown(first),
  );
  return `(${shown(node.subject)} in ${items})`;
}

test.each([
  ["a - b - 2 * -c / 1e3", "((<a> - <b>) - ((2 * (- <c>)) / 1000))"],
  ['fire / (fire + "other ""land""")', '(<fire> / (<fire> + <other "land">))'],
  ["a == 1 OR not b <> .5 and año_2 ≥ 2b", "((<a> = 1) or ((not (<b> != 0.5)) and (<año_2> >= <2b>)))"],
  ["y not in (1, -3..2.5, 15..18)", "(not (<y> in 1,(- 3)..2.5,15..18))"],
  ['near(a = "and", 2)', "near[(<a> = <and>),2]"],
])("%s", (text, tree) => expect(shown(parse(text))).toBe(tree));

test.each([
  ["a + * b", "--derive 'a + »*« b', at character 5: A name or a number must come here."],
  ["(a + b", "'»(«a + b', at character 1: This bracket is never closed."],
  ["a + b)", "never opened"],
  ["moist forest", "'moist »forest«', at character 7: An operator is missing"],
  ["a && b", "Write and."],
  ['a = "b', "never closed"],
  ["1 < a < 3", "cannot be chained"],
  ["0,5 * a", "decimals with a point"],
  ["a\x1b", "'a»\\x1b«'"],
  [`${"(".repeat(33)}a${")".repeat(33)}`, "nested more than 32 deep"],
  ["a+".repeat(1001), "the limit is 2,000 characters"],
])("a fault is pointed to: %#", (text, message) => expect(() => parse(text)).toThrow(message));

test("a definition's name is any text, and places count from the start of the whole", () => {
  const define = (text, sign) => parseDefinition({ option: "class", text }, sign);
  expect(define(" net fall = (a) - b", "=")).toMatchObject({
    name: "net fall",
    namePlace: { start: 1, end: 9 },
    expression: { start: 12, end: 19, right: { start: 18, end: 19 } },
  });
  expect(define('"a: b": c', ":")).toMatchObject({ name: "a: b", expression: { name: "c" } });
  expect(define("other", ":").expression).toBeUndefined();
  expect(() => define(": a", ":")).toThrow("A name must come first");
});
