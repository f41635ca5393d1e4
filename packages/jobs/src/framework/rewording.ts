import type { Warning } from "@areaframe/base";

/** What an outcome adds if its result must not show all that its warnings say. */
export interface Rewording {
  reword?: (warning: Warning) => Warning;
}

/** Warnings that come to read alike are given once. */
export function reworded(warnings: Warning[], { reword }: Rewording): Warning[] {
  if (!reword) return warnings;
  return [...new Map(warnings.map(reword).map((warning) => [warning.message, warning])).values()];
}
