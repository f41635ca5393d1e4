/** Tables of what lies behind the rows: the strata, the networks and the error matrix. */
import { formatNumber, formatPercent, type Result } from "@areaframe/base";
import { type Accuracy, detailsOf, type ShownDetails } from "./details.ts";
import { type ColumnOf, labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

type ItemOf<Key extends keyof ShownDetails> = Extract<ShownDetails[Key], unknown[]>[number];

const plain = (value: number | null): string => formatNumber(value);

export function designTables(result: Result): ViewTable[] {
  const { strata = [], networks = [], classAccuracy = [], errorMatrix } = detailsOf(result);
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
  return [
    accuracyTable(classAccuracy),
    ...(errorMatrix ? [matrixTable(errorMatrix)] : []),
    { ...strataTable, isDetail: true },
    { ...networkTable, isDetail: true },
  ];
}

function accuracyTable(classes: ItemOf<"classAccuracy">[]): ViewTable {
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
    ),
  ];
  const columns = [
    labelColumn<Item>("class", (item) => item.class),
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

function matrixTable({ classes, counts }: NonNullable<ShownDetails["errorMatrix"]>): ViewTable {
  const columns = classes.map((name, k) => numberColumn<number>(name, (i) => counts[i][k], plain));
  const title = "Reference points, by mapped class (rows) and true class (columns)";
  return {
    ...tableOf(title, [...classes.keys()], [labelColumn("mapped", (i) => classes[i]), ...columns]),
    isDetail: classes.length > 8,
  };
}
