import { classLabel, compareLabels, formatFixed, formatNumber, groupBy, type Result } from "@areaframe/base";
import type { OverlayDetails, OverlayRow } from "@areaframe/jobs/overlay/results";
import { labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

type Paired = OverlayRow & Required<Pick<OverlayRow, "values">>;

const mostColumns = 24;

function hectaresOf(rows: Paired[]): number {
  return rows.reduce((sum, { hectares }) => sum + hectares, 0);
}

/** The from-to table as a matrix, with a column for each value of the last layer; nothing for any other count. */
export function fromToTable(result: Result): ViewTable | undefined {
  const { layers = [] } = result.details as Partial<OverlayDetails>;
  const rows = (result.rows as unknown as OverlayRow[]).filter((row): row is Paired =>
    layers.every(({ name }) => row.values?.[name] !== undefined),
  );
  const [earlier, last] = [layers.slice(0, -1), layers.at(-1)];
  if (!last || earlier.length === 0 || rows.length === 0) return undefined;
  const largest = Array.from(groupBy(rows, ({ values }) => values[last.name]))
    .sort(([, a], [, b]) => hectaresOf(b) - hectaresOf(a))
    .map(([value]) => value);
  const shown = largest.slice(0, mostColumns).sort(compareLabels);
  const lines = groupBy(rows, ({ zone, values }) =>
    JSON.stringify([zone, ...earlier.map(({ name }) => values[name])]),
  );
  const hasZones = rows.some(({ zone }) => zone !== "all");
  const format = (area: number | null): string =>
    !area ? "·" : area < 0.5 ? formatNumber(area, 1) : formatFixed(area, 0);
  const columnOf = (
    title: string,
    holds: (value: string) => boolean,
    expendable?: number,
  ): ReturnType<typeof numberColumn<Paired[]>> =>
    numberColumn(
      title,
      (line) => hectaresOf(line.filter(({ values }) => holds(values[last.name]))),
      format,
      expendable,
    );
  const table = tableOf<Paired[]>(
    `Hectares from ${earlier.map(({ name }) => name).join(", ")} (rows) to ${last.name} (columns)`,
    [...lines.values(), rows],
    [
      hasZones && labelColumn("zone", (line) => (line === rows ? "" : line[0].zone)),
      ...earlier.map(({ name, names }, i) =>
        labelColumn<Paired[]>(name, (line) =>
          line === rows
            ? i === 0
              ? "total"
              : ""
            : classLabel(line[0].values[name], names[line[0].values[name]]),
        ),
      ),
      ...shown.map((value) => columnOf(value, (own) => own === value, 1 + largest.indexOf(value))),
      largest.length > mostColumns && columnOf("others", (own) => !shown.includes(own), mostColumns + 1),
      columnOf("total", () => true),
    ],
    (line) => (line === rows ? { emphasis: "total" } : {}),
  );
  const fresh = shown.filter(
    (value) =>
      last.names[value] &&
      !rows.some(
        ({ values }) => values[earlier[0].name] === value && earlier[0].names[value] === last.names[value],
      ),
  );
  const key = fresh.length
    ? ` In ${last.name}, ${fresh.map((value) => `${value} is ${last.names[value]}`).join(", ")}.`
    : "";
  return { ...table, note: `From pixel counts, and no estimate.${key}` };
}
