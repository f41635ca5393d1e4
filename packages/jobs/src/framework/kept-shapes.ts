/** The shapes of results' rows. They are kept apart, so that a result stays plain JSON. */
import { deferredRows, type Result } from "@areaframe/base";
import type { Shapes } from "./job.ts";

/** By the list of rows, which a copy of the result shares. */
const kept = new WeakMap<object, () => Promise<Shapes>>();

/** Rows that wait to be read are left waiting. */
function keyOf(result: Result): object {
  return deferredRows(result) ?? result.rows;
}

export function keepShapes(result: Result, shapes: () => Promise<Shapes>): void {
  let found: Promise<Shapes> | undefined;
  kept.set(keyOf(result), () => (found ??= shapes()));
}

/** Undefined if the job gave none, or the result was saved or sent since. */
export async function keptShapes(result: Result): Promise<Shapes | undefined> {
  return kept.get(keyOf(result))?.();
}
