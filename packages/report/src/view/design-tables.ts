/** Tables of what lies behind the rows: the strata, the networks and the error matrix. */

import { formatNumber, formatPercent, noValue, type Result } from "@areaframe/base";
import { agreementIn, classNamesOf, type PointMatrix, pointMatrixOf } from "./classes.ts";
import { kindOf } from "./declared.ts";
import { type Accuracy, detailsOf, type ShownDetails, strataByName } from "./details.ts";
import { influenceTable } from "./influence-table.ts";
import { levelOf, measureOf } from "./reading.ts";
import { type ColumnOf, labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

type ItemOf<Key extends keyof ShownDetails> = Extract<ShownDetails[Key], unknown[]>[number];

/** A terminal's 80 columns, less the 12 to which a label may shrink. */
const roomForCounts = 68;

/** A draw leads with its strata, unless they are more than these. */
const mostStrata = 20;

const plain = (value: number | null): string => formatNumber(value);

export function designTables(result: Result): ViewTable[] {
  const { networks = [], classAccuracy = [] } = detailsOf(result);
  const strata = strataByName(result);
  const matrix = pointMatrixOf(result);
  const shown = new Set(matrix.classes);
  const names = classNamesOf(result);
  const strataTable = tableOf<ItemOf<"strata">>("Strata", strata, [
    labelColumn("stratum", ({ stratum }) => stratum ?? "(all)"),
    numberColumn("size", ({ size }) => size, plain),
    strata.some(({ psu }) => psu) && labelColumn("PSU drawn", ({ psu }) => psu ?? ""),
    numberColumn("sampled", ({ n }) => n, plain),
    strata.some(({ weight }) => weight) && numberColumn("weight", ({ weight }) => weight, plain),
  ]);
  const networkTable = tableOf<ItemOf<"networks">>("Networks found", networks, [
    labelColumn("network", ({ network }) => network),
    numberColumn("units", ({ size }) => size, plain),
    numberColumn("initial units", ({ initialUnits }) => initialUnits, plain),
    numberColumn("total", ({ total }) => total, plain),
    numberColumn("chance of being found", ({ probability }) => probability, plain),
  ]);
  const isPlan = kindOf(result) === "draw" && strata.length > 1 && strata.length <= mostStrata;
  return [
    accuracyTable(
      classAccuracy.filter((item) => shown.has(item.class)),
      names,
      levelOf(result),
    ),
    disagreementTable(result, names),
    matrixTable(matrix, names),
    influenceTable(result),
    { ...strataTable, isDetail: !isPlan },
    { ...networkTable, isDetail: true },
  ];
}

function accuracyTable(
  classes: ItemOf<"classAccuracy">[],
  names: ReadonlyMap<string, string>,
  level: string,
): ViewTable {
  type Item = ItemOf<"classAccuracy">;
  const pair = (title: string, get: (item: Item) => Accuracy): ColumnOf<Item>[] => [
    numberColumn(
      title,
      (item) => get(item).estimate,
      (share) => formatPercent(share),
    ),
    numberColumn(
      "SE",
      (item) => get(item).se,
      (share) => formatPercent(share),
      1,
    ),
    numberColumn(
      `${level} interval`,
      (item) => get(item).lower,
      (lower, item) =>
        lower === null ? noValue : `${formatPercent(lower, 0)} to ${formatPercent(get(item).upper, 0)}`,
    ),
  ];
  const columns = [
    labelColumn<Item>("class", (item) => item.class),
    names.size > 0 && labelColumn<Item>("name", (item) => names.get(item.class) ?? ""),
    ...pair("user's", (item) => item.usersAccuracy),
    ...pair("producer's", (item) => item.producersAccuracy),
  ];
  const table = tableOf("Accuracy", classes, columns, ({ usersAccuracy, producersAccuracy }) => ({
    flags: [...usersAccuracy.flags, ...producersAccuracy.flags],
  }));
  return {
    ...table,
    note: "User's: how much of what is mapped as the class is right. Producer's: how much of the class the map finds.",
  };
}

function disagreementTable(result: Result, names: ReadonlyMap<string, string>): ViewTable {
  const { disagreeing, areas = [] } = agreementIn(result) ?? {};
  type Item = (typeof areas)[number];
  return tableOf<Item>(
    `${measureOf(result, "Area")}: the range that the disagreeing labels allow`,
    disagreeing ? areas : [],
    [
      labelColumn("class", (item) => item.class),
      names.size > 0 && labelColumn("name", (item) => names.get(item.class) ?? ""),
      numberColumn("lowest", (item) => item.lowest, plain),
      numberColumn("highest", (item) => item.highest, plain),
    ],
  );
}

/** The matrix, as a detail if it is too wide for a terminal. The report draws it whatever its width. */
function matrixTable({ classes, counts }: PointMatrix, names: ReadonlyMap<string, string>): ViewTable {
  const fits = (headings: string[]): boolean =>
    headings.reduce(
      (width, heading, k) =>
        width + 2 + counts.reduce((widest, row) => Math.max(widest, plain(row[k]).length), heading.length),
      0,
    ) <= roomForCounts;
  // Long labels give way to numbers in the headings, unless those could be taken for codes.
  const isNumbered = !fits(classes) && !classes.some((code) => /^\d+$/.test(code));
  const headings = isNumbered ? classes.map((_, k) => String(k + 1)) : classes;
  const label = labelColumn<number>("mapped", (i) =>
    [isNumbered && headings[i], classes[i], names.get(classes[i])].filter(Boolean).join(" "),
  );
  const columns = headings.map((heading, k) => numberColumn<number>(heading, (i) => counts[i][k], plain));
  const title = "Reference points, by mapped class (rows) and true class (columns)";
  const isTooWide = !fits(headings);
  return { ...tableOf(title, [...classes.keys()], [label, ...columns]), isDetail: isTooWide, isTooWide };
}
