/** Finds the codes of warnings and flags by reading the source, so that no job has to load a list of them. */
import { parseAst } from "vitest/node";

export interface Code {
  isWarning: boolean;
  isFlag: boolean;
  /** What the tables of flags say that it means. */
  meanings: Set<string>;
}

// biome-ignore lint/suspicious/noExplicitAny: a syntax tree is walked by its shape
type Node = any;

/** Names in kebab case that stand beside codes and are none. */
const otherNames = new Set(["outside-areas", "fay-herriot"]);

function nodesOf(node: Node, found: Node[] = []): Node[] {
  if (node?.type) found.push(node);
  for (const child of Object.values(node ?? {})) if (typeof child === "object") nodesOf(child, found);
  return found;
}

const isText = (node: Node): boolean => node?.type === "Literal" && typeof node.value === "string";
const textsIn = (node: Node): string[] => nodesOf(node).flatMap((each) => (isText(each) ? each.value : []));
const keyOf = ({ key }: Node): string => key?.name ?? key?.value;
const calleeOf = ({ callee }: Node): string => callee?.name ?? callee?.property?.name;
const isFlagTable = (node: Node): boolean =>
  node.type === "VariableDeclarator" && /flags/i.test(node.id.name);
const bare = (node: Node): Node => (/^TS(As|Satisfies)/.test(node?.type) ? bare(node.expression) : node);

/** The texts that an expression can be, or none if that cannot be told from it alone. */
function valuesOf(node: Node): string[] {
  if (node?.type === "ConditionalExpression") return [node.consequent, node.alternate].flatMap(valuesOf);
  return isText(node) ? [node.value] : [];
}

/** The codes of a template such as `${kind}-overlap`, by the type of `kind` or the list that it runs through. */
function expand({ expressions, quasis }: Node, nodes: Node[], file: string): string[] {
  const { name } = expressions[0] ?? {};
  const words = nodes.flatMap((node) => {
    if (node.type === "Identifier" && node.name === name) return textsIn(node.typeAnnotation);
    return node.type === "ForOfStatement" && node.left.declarations?.[0].id.name === name
      ? textsIn(node.right)
      : [];
  });
  if (expressions.length !== 1 || words.length === 0)
    throw new Error(`${file}: a warning's code is a template whose values cannot be told. Write them out.`);
  return words.map((word) => quasis[0].value.cooked + word + quasis[1].value.cooked);
}

/**
 * Where a code reaches `warn` through a variable, every name in the file that might be one is taken: any in kebab
 * case, the first argument of a function that wraps `warn`, and the keys of a table that has such names. Tables of
 * flags are passed over.
 */
function possibleCodes(nodes: Node[]): string[] {
  const isKebab = (name: unknown): boolean => /^[a-z]+(-[a-z]+)+$/.test(String(name));
  const wrappers = nodes
    .filter((node) => node.params ?? node.init?.params)
    .filter((node) => nodesOf(node).some((inner) => calleeOf(inner) === "warn"))
    .map(({ id }) => id?.name);
  const flagged = new Set(nodes.filter(isFlagTable).flatMap((table) => nodesOf(table)));
  const names = nodes.flatMap((node): string[] => {
    if (flagged.has(node)) return [];
    if (isText(node)) return isKebab(node.value) ? [node.value] : [];
    if (node.type === "CallExpression" && node.callee.name && wrappers.includes(node.callee.name))
      return valuesOf(node.arguments[0]).filter((name) => /^[a-z]+$/.test(name));
    const isTable =
      node.type === "ObjectExpression" && node.properties.every(({ value }: Node) => isText(value));
    return isTable && node.properties.map(keyOf).some(isKebab) ? node.properties.map(keyOf) : [];
  });
  return names.filter((name) => !otherNames.has(name));
}

function warningsIn(nodes: Node[], file: string): string[] {
  return nodes.flatMap((node) => {
    if (node.type === "ObjectExpression" && node.properties.map(keyOf).join() === "code,message")
      return valuesOf(node.properties[0].value);
    if (calleeOf(node) !== "warn" || node.arguments.length < 2) return [];
    const [code] = node.arguments;
    if (code.type === "TemplateLiteral") return expand(code, nodes, file);
    return valuesOf(code).length ? valuesOf(code) : possibleCodes(nodes);
  });
}

/** Each flag of a table whose name has the word, with its meaning if that is plain text, and each one pushed to a row. */
function flagsIn(nodes: Node[]): [code: string, meaning?: string][] {
  return nodes.flatMap((node) => {
    const list = node.callee?.object;
    if (calleeOf(node) === "push" && (list?.name ?? list?.property?.name) === "flags")
      return node.arguments.flatMap(valuesOf).map((code: string) => [code]);
    if (!isFlagTable(node)) return [];
    return (bare(node.init)?.properties ?? [])
      .filter(({ value }: Node) => isText(value) || value?.type === "TemplateLiteral")
      .map((property: Node) => [keyOf(property), property.value.value]);
  });
}

/** The codes in some TypeScript files, given as their names and texts. */
export function findCodes(sources: Iterable<[file: string, text: string]>): Map<string, Code> {
  const codes = new Map<string, Code>();
  const entry = (name: string): Code => {
    const code = codes.get(name) ?? { isWarning: false, isFlag: false, meanings: new Set() };
    codes.set(name, code);
    return code;
  };
  for (const [file, text] of sources) {
    if (!/warn|flags/i.test(text)) continue;
    const nodes = nodesOf(parseAst(text, { lang: "ts" }));
    for (const name of warningsIn(nodes, file)) entry(name).isWarning = true;
    for (const [name, meaning] of flagsIn(nodes)) {
      entry(name).isFlag = true;
      if (meaning) entry(name).meanings.add(meaning);
    }
  }
  return codes;
}
