import { markShownBy, plainNumber } from "./cells.ts";

/** The values that a user says are missing. Words match in any letter case, and numbers however they are written. */
export interface MissingValues {
  words: Set<string>;
  numbers: Set<number>;
}

export function missingValuesOf(declared: readonly string[] = []): MissingValues | undefined {
  if (!declared.length) return undefined;
  const numeric = declared.filter((word) => markShownBy(word) !== undefined);
  return {
    words: new Set(declared.map((word) => word.toLowerCase())),
    numbers: new Set(numeric.map((word) => Number(plainNumber(word, "point")))),
  };
}
