import type { Result } from "@areaframe/base";
import type { Figure } from "./figure.ts";

export function frameFigures(_result: Result): Figure[] {
  return [];
}
