import type { Result } from "@areaframe/base";
import type { ResultOf } from "@areaframe/jobs/framework/job";
import type { verify } from "@areaframe/jobs/framework/job-list";
import { labelColumn, tableOf, type ViewTable } from "./view.ts";

type Row = ResultOf<typeof verify>["rows"][number];

/** A digest's first digits are enough to see that two differ. */
const shortened = (text: string | null): string =>
  (text ?? "").replace(/\b([0-9a-f]{8})[0-9a-f]{56}$/, "$1…");

export function verifyTables(result: Result): ViewTable[] {
  const tableOfKind = (kind: Row["kind"], title: string, expendable?: number): ViewTable => {
    const rows = (result.rows as unknown as Row[]).filter((row) => row.kind === kind);
    const columns = [
      kind === "input" && labelColumn<Row>("status", (row) => row.status),
      labelColumn<Row>(kind, (row) => row.name),
      labelColumn<Row>("as saved", (row) => shortened(row.saved), expendable),
      rows.some(({ now, saved }) => now !== saved) &&
        labelColumn<Row>("as found", (row) => shortened(row.now), expendable),
    ];
    return tableOf(title, rows, columns, (row) => ({ source: { ...row } }));
  };
  return [tableOfKind("input", "Inputs", 1), tableOfKind("figure", "Figures that differ")];
}
