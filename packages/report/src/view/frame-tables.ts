import { formatFixed, formatNumber, groupBy, type Result } from "@areaframe/base";
import type { ResultOf } from "@areaframe/jobs/framework/job";
import type { frame } from "@areaframe/jobs/framework/job-list";
import { drawTables } from "./draw-tables.ts";
import { wholeRegion } from "./reading.ts";
import { type ColumnOf, labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

export type FrameResult = ResultOf<typeof frame>;
type FrameRow = FrameResult["rows"][number];

interface Group {
  name: string;
  meaning?: string | null;
  rows: FrameRow[];
}

/** The segments are too many to read, so their sums come first. */
export function frameTables(result: Result): ViewTable[] {
  const { rows, details } = result as unknown as FrameResult;
  const amounts = [
    details.unit ?? "hectares",
    ...Object.keys(rows[0] ?? {}).filter((name) => /^(mapped|true)_/.test(name)),
  ];
  const isFine = rows.reduce((total, { hectares }) => total + hectares, 0) < 1000;
  const whole: Group = { name: wholeRegion, rows };
  const sums = (title: string, noun: string, groups: Group[]): ViewTable =>
    tableOf<Group>(
      title,
      groups.length > 1 ? [...groups, whole] : groups,
      [
        labelColumn(noun, ({ name }) => name),
        groups.some(({ meaning }) => meaning) && labelColumn("holds", ({ meaning }) => meaning ?? "", 1),
        numberColumn(
          "segments",
          (group) => group.rows.length,
          (count) => formatNumber(count),
        ),
        ...amounts.map(
          (name, i): ColumnOf<Group> =>
            numberColumn(
              name,
              (group) => group.rows.reduce((total, row) => total + row[name as "hectares"], 0),
              (total) => formatFixed(total, isFine ? 2 : 0),
              i > 1 ? i : undefined,
            ),
        ),
      ],
      (group) => (group === whole ? { emphasis: "total" } : {}),
    );
  const byStratum = groupBy(rows, (row) => row.stratum);
  const strata = details.stratumMeanings.map(({ stratum, meaning }) => ({
    name: stratum,
    meaning,
    rows: byStratum.get(stratum) ?? [],
  }));
  const areas = Array.from(
    groupBy(rows, (row) => row.area),
    ([name, own]) => ({ name, rows: own }),
  );
  return [
    sums(`Strata${details.stratifiedBy ? `, by ${details.stratifiedBy}` : ""}`, "stratum", strata),
    sums("Areas", "area", areas),
    { ...drawTables(result)[0], title: "Segments", isDetail: true },
  ];
}
