/** The shapes of results' rows. They are kept apart, so that a result stays plain JSON. */
import type { Result } from "@areaframe/base";
import type { Shapes } from "./job.ts";

/** By the list of rows, which a copy of the result shares. */
const kept = new WeakMap<object, () => Promise<Shapes>>();

export function keepShapes({ rows }: Result, shapes: () => Promise<Shapes>): void {
  let found: Promise<Shapes> | undefined;
  kept.set(rows, () => (found ??= shapes()));
}

/** Undefined if the job gave none, or the result was saved or sent since. */
export async function keptShapes({ rows }: Result): Promise<Shapes | undefined> {
  return kept.get(rows)?.();
}
