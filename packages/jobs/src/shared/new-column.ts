import { quote, type Warn } from "@areaframe/base";
import type { Table } from "@areaframe/tables";

/** The name for a column that `draw` adds: the usual one, or with a number after it if the frame has that already. */
export function newColumnName(frame: Table, usual: string, warn: Warn): string {
  let name = usual;
  for (let i = 2; frame.has(name); i++) name = `${usual}${i}`;
  if (name !== usual) {
    warn(
      "column-renamed",
      `${frame.name} has a column ${quote(usual)} of its own, so the new one is ${quote(name)}.`,
    );
  }
  return name;
}
