import { active, advanceTo } from "./active";
import { Edge } from "./edges";
import { integerOf } from "./floats";
import { ENTRY_BYTES, entryAt } from "./order";
import { addSpan } from "./spans";
import { hasStepsLeft } from "./steps";

/** Cuts the next rows into spans of the pixels whose centres lie in one face. */
export function sweepCenters(top: i32, bottom: i32): void {
  for (let row = top; row < bottom && hasStepsLeft(); row++) {
    advanceTo(row, true);
    let face = 0;
    let from = 0;
    for (let at = active.start, end = at + active.used; at < end; at += ENTRY_BYTES) {
      const to = integerOf(entryAt(at).key);
      if (face != 0 && to > from) addSpan(face, row, from, to, 1);
      face = changetype<Edge>(entryAt(at).edge).cross(face);
      from = to;
    }
  }
}
