import type { Result } from "@areaframe/base";
import { noteSheets, type Sheet } from "@areaframe/tables/workbook";
import { derivationOf } from "../view/reading.ts";

const header = ["area", "since", "date", "from", "to", "estimate", "se", "lower", "upper"] as const;

/** The from-to areas of `--dates`. None for any other result. */
export function transitionSheets(result: Result): Sheet[] {
  const { transitions = [] } = derivationOf(result);
  const rows = transitions.map((transition) => header.map((column) => transition[column]));
  return rows.length ? [{ name: noteSheets.transitions, header: [...header], rows }] : [];
}
