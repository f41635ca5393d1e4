import { formatNumber, type Result } from "@areaframe/base";
import { type ColumnOf, tableOf, type ViewTable } from "./view.ts";

type Row = Record<string, unknown>;

/** Every column as it is. Where room is short the middle ones go, since a draw has its own at the end. */
export function plainTable(heading: string, { rows }: Result): ViewTable {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const columns = names.map(
    (title, i): ColumnOf<Row> => ({
      title,
      align: rows.some((row) => typeof row[title] === "number") ? "right" : "left",
      expendable: Math.min(i, names.length - 1 - i) || undefined,
      cell({ [title]: value }) {
        if (typeof value !== "number")
          return { text: String(value ?? ""), value: value == null ? null : String(value) };
        return { text: Number.isInteger(value) ? String(value) : formatNumber(value, 6), value };
      },
    }),
  );
  return tableOf(heading, rows, columns, (source) => ({ source }));
}

export function drawTables(result: Result): ViewTable[] {
  return [{ ...plainTable("Units", result), isWhole: true }];
}
