import type { Result } from "@areaframe/base";
export function resultToHtml(result: Result, _o: { command?: string } = {}): string {
  return result.job;
}
