/** What happened at each unit between two dates. */
import type { Variable } from "./formula.ts";

/** Each date and the next, and then the first and the last, by their places. */
export function periodsOf(dateCount: number): [since: number, date: number][] {
  const steps = Array.from({ length: dateCount - 1 }, (_, d): [number, number] => [d, d + 1]);
  return dateCount > 2 ? [...steps, [0, dateCount - 1]] : steps;
}

/** What a unit has `more` of, where it has: t₂ (1 − t₁) for a class's gain. The other way round it is the loss. */
export function excessOf(more: Variable, less: Variable): Variable {
  const values = (): Float64Array => {
    const other = less.values();
    return more.values().map((value, unit) => Math.max(0, value - other[unit]));
  };
  return { kind: "variable", item: more.item, scale: more.scale === "share" ? "share" : "amount", values };
}

export interface Transition {
  /** The places of the two classes. */
  from: number;
  to: number;
  variable: Variable;
}

/** For each unit, the classes that have a share of it. */
function sharesByUnit(classes: readonly Variable[]): Map<number, number>[] {
  const shares: Map<number, number>[] = [];
  classes.forEach((variable, k) => {
    variable.values().forEach((share, unit) => {
      shares[unit] ??= new Map();
      if (share > 0) shares[unit].set(k, share);
    });
  });
  return shares;
}

/**
 * The pairs of classes that some unit went from and to, those that stayed included. Of a unit that is shared among
 * classes, as much as can stays, and what each class loses goes to the others in proportion to their gains.
 */
export function transitionsOf(earlier: readonly Variable[], later: readonly Variable[]): Transition[] {
  const [before, after] = [earlier, later].map(sharesByUnit);
  const found = new Map<number, { units: number[]; shares: number[] }>();
  before.forEach((was, unit) => {
    const is = after[unit];
    const excess = (a: typeof was, b: typeof was, k: number): number =>
      Math.max(0, (a.get(k) ?? 0) - (b.get(k) ?? 0));
    const moved = [...is.keys()].reduce((total, k) => total + excess(is, was, k), 0);
    for (const [from, a] of was)
      for (const [to, b] of is) {
        const share = from === to ? Math.min(a, b) : (excess(was, is, from) * excess(is, was, to)) / moved;
        if (!(share > 0)) continue;
        const key = from * later.length + to;
        const own = found.get(key) ?? { units: [], shares: [] };
        found.set(key, own);
        own.units.push(unit);
        own.shares.push(share);
      }
  });
  const { length } = before;
  return [...found]
    .sort(([a], [b]) => a - b)
    .map(([key, { units, shares }]) => {
      const values = (): Float64Array => {
        const all = new Float64Array(length);
        for (let i = 0; i < units.length; i++) all[units[i]] = shares[i];
        return all;
      };
      const [from, to] = [Math.floor(key / later.length), key % later.length];
      return { from, to, variable: { kind: "variable", item: "", scale: "share", values } };
    });
}
