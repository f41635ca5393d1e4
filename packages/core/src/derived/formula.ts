/** Functions of estimated totals and of factors, and their linearization, as in R's `svycontrast`. */

/** Something that each sampled unit has a value of, and whose total is estimated. */
export interface Variable {
  kind: "variable";
  values(): Float64Array;
  /** What it is a measure of, such as a class, whatever the date. */
  item: string;
  /** A share of the unit lies between 0 and 1, and an amount is never below 0. */
  scale: "share" | "amount" | "signed";
  /** Shares that have the same partition add up to 1 at every unit. */
  partition?: Partition;
}

/** The `size` labels of one column. It is known by its identity. */
export interface Partition {
  size: number;
}

/** A number from outside, independent of the sample and of other factors. A constant has no error. */
export interface Factor {
  kind: "factor";
  value: number;
  se: number;
}

export interface Operation {
  kind: "+" | "-" | "*" | "/";
  left: Formula;
  right: Formula;
}

/** A variable or a factor that stands in several places is one and the same object. */
export type Formula = Variable | Factor | Operation;

export type Gradient<Key> = ReadonlyMap<Key, number>;

export interface Linearized {
  /** NaN if something is divided by zero. */
  value: number;
  byVariable: Gradient<Variable>;
  byFactor: Gradient<Factor>;
  /** For a ratio to something that is estimated: that denominator's gradient, over its value. */
  denominator?: Gradient<Variable>;
  /** Where a ratio lies within it: its two operands, each with the derivative by it. */
  operands?: [slope: number, operand: Linearized][];
  dividesByZero: boolean;
}

/** A difference below this share of its terms is only rounding. */
const rounding = 1e-12;

export function sumOf(a: number, b: number): number {
  return Math.abs(a + b) <= rounding * Math.abs(a) ? 0 : a + b;
}

/** `p` × `a` + `q` × `b`. */
export function combine<Key>(p: number, a: Gradient<Key>, q = 0, b?: Gradient<Key>): Gradient<Key> {
  const combined = new Map(Array.from(a, ([key, slope]) => [key, p * slope]));
  for (const [key, slope] of b ?? []) combined.set(key, sumOf(combined.get(key) ?? 0, q * slope));
  return combined;
}

function denominatorOf(kind: Operation["kind"], a: Linearized, b: Linearized): Linearized["denominator"] {
  if (b.byVariable.size === 0) return a.denominator;
  if (kind === "/") return combine(1 / b.value, b.byVariable);
  if (a.byVariable.size === 0) return b.denominator;
  const [ofA, ofB] = [a.denominator, b.denominator];
  if (!ofA || !ofB) return kind === "*" ? (ofA ?? ofB) : undefined;
  const isCommon = [...combine(1, ofA, -1, ofB).values()].every((slope) => slope === 0);
  return isCommon && kind !== "*" ? ofA : undefined;
}

/** Each operation's value, and its derivatives by its two operands. */
const rules: Record<Operation["kind"], (a: number, b: number) => [number, number, number]> = {
  "+": (a, b) => [sumOf(a, b), 1, 1],
  "-": (a, b) => [sumOf(a, -b), 1, -1],
  "*": (a, b) => [a * b, b, a],
  "/": (a, b) => [b === 0 ? Number.NaN : a / b, 1 / b, -a / b / b],
};

/** Reduces a formula from its leaves up, visiting a part that it shares only once. */
function fold<Value>(
  formula: Formula,
  ofLeaf: (leaf: Variable | Factor) => Value,
  ofOperation: (kind: Operation["kind"], left: Value, right: Value) => Value,
): Value {
  const known = new Map<Formula, Value>();
  const visit = (part: Formula): Value => {
    if (!known.has(part))
      known.set(
        part,
        "left" in part ? ofOperation(part.kind, visit(part.left), visit(part.right)) : ofLeaf(part),
      );
    return known.get(part) as Value;
  };
  return visit(formula);
}

/** For a / b at totals of 3 and 4: 0.75, with derivatives of 1/4 and −3/16. */
export function linearize(formula: Formula, totalOf: (variable: Variable) => number): Linearized {
  return fold<Linearized>(
    formula,
    (leaf) => ({
      value: leaf.kind === "variable" ? totalOf(leaf) : leaf.value,
      byVariable: new Map(leaf.kind === "variable" ? [[leaf, 1]] : []),
      byFactor: new Map(leaf.kind === "factor" && leaf.se > 0 ? [[leaf, 1]] : []),
      dividesByZero: false,
    }),
    (kind, a, b) => {
      const [value, byA, byB] = rules[kind](a.value, b.value);
      return {
        value,
        byVariable: combine(byA, a.byVariable, byB, b.byVariable),
        byFactor: combine(byA, a.byFactor, byB, b.byFactor),
        denominator: denominatorOf(kind, a, b),
        ...([a, b].some((own) => own.denominator ?? own.operands) && {
          operands: [
            [byA, a],
            [byB, b],
          ],
        }),
        dividesByZero: a.dividesByZero || b.dividesByZero || (kind === "/" && b.value === 0),
      };
    },
  );
}

export function leavesOf(formula: Formula): (Variable | Factor)[] {
  const leaves: (Variable | Factor)[] = [];
  fold<unknown>(
    formula,
    (leaf) => leaves.push(leaf),
    () => {},
  );
  return leaves;
}

/** Whether its form shows that a figure cannot be below zero. */
export function isNeverNegative(formula: Formula): boolean {
  return fold(
    formula,
    (leaf) => (leaf.kind === "variable" ? leaf.scale !== "signed" : leaf.value >= 0),
    (kind, left, right) => kind !== "-" && left && right,
  );
}
