import type { Result } from "@areaframe/base";
import type { Figure } from "./figure.ts";

export function averageFigures(_result: Result): Figure[] {
  return [];
}
