import { printable, type Result } from "@areaframe/base";

export function resultToText(result: Result): string {
  const lines = [...result.details.summary, ...result.rows.map((row) => JSON.stringify(row))];
  return `${lines.map(printable).join("\n")}\n`;
}
