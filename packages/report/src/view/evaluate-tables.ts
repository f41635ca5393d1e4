import {
  type AreaAverage,
  distinct,
  type EvaluateRow,
  formatFixed,
  formatNumber,
  formatPercent,
  formatToError,
  groupBy,
  isRegion,
  noValue,
  type Result,
} from "@areaframe/base";
import { componentsTable } from "./components-table.ts";
import { detailsOf } from "./details.ts";
import { emphasisOf, estimatorLabel, estimatorsOf, levelOf, placeLabel } from "./reading.ts";
import { type ColumnOf, labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

/** A row may say which of several designs it belongs to, and the sample size that a target CV needs. */
type Row = EvaluateRow &
  Partial<Record<keyof typeof designTitles, string | number | null>> & {
    nForTargetCv?: number | null;
    gainFromBalance?: number | null;
  };

const designTitles = { psu: "PSU", stratumCount: "strata", stratifiedBy: "by", substratifiedBy: "split by" };

/** The design's traits that differ among these rows. */
function varyingTraits(rows: readonly Row[]): (keyof typeof designTitles)[] {
  const traits = Object.keys(designTitles) as (keyof typeof designTitles)[];
  return traits.filter((trait) => distinct(rows, (row) => row[trait] ?? null).filter(Boolean).length > 1);
}

/** A function that names a row by its estimator, and by its design where these rows compare several. */
export function contenderNames(rows: readonly EvaluateRow[]): (row: EvaluateRow) => string {
  const traits = varyingTraits(rows);
  return (row: Row) =>
    [
      row.estimator,
      ...traits.flatMap((trait) => (row[trait] ? `${designTitles[trait]} ${row[trait]}` : [])),
    ].join(", ");
}

export function evaluateTables(result: Result): ViewTable[] {
  const { averages = [] } = detailsOf(result);
  return [...groupBy(result.rows as Row[], (row) => row.variable)].flatMap(([variable, rows]) => {
    const order = estimatorsOf(result, rows);
    const inOrder = <Item extends { estimator: string }>(items: Item[]): Item[] =>
      items.toSorted((a, b) => order.indexOf(a.estimator) - order.indexOf(b.estimator));
    if (rows.every(isRegion)) {
      const parts = componentsTable(`${variable}: parts of the MSE`, inOrder(rows), contenderNames(rows));
      return [
        regionTable(result, variable, inOrder(rows)),
        { ...parts, isDetail: varyingTraits(rows).length > 0 },
      ];
    }
    const byEstimator = groupBy(rows, (row) => row.estimator);
    return [
      averagesTable(result, variable, inOrder(averages.filter((average) => average.variable === variable))),
      ...order.map((name, i) => ({
        ...areaTable(result, `${variable}: ${name} in each area`, byEstimator.get(name) ?? []),
        isDetail: i > 0,
      })),
    ];
  });
}

function figureColumns(result: Result, rows: Row[]): (ColumnOf<Row> | false)[] {
  const { targetCv } = detailsOf(result);
  const isRough = rows.some(({ monteCarloError }) => (monteCarloError?.coverage ?? 0) > 0.01);
  const coverage = (share: number | null): string => formatPercent(share, isRough ? 0 : 1);
  return [
    numberColumn(
      "bias",
      (row) => row.bias,
      (bias, row) => formatToError(bias, Math.sqrt(row.mse ?? 0) / 10),
      1,
    ),
    numberColumn(
      "CV",
      (row) => row.cv,
      (cv) => formatPercent(cv),
    ),
    numberColumn(
      "efficiency",
      (row) => row.efficiency,
      (ratio) => formatFixed(ratio, (ratio ?? 0) < 10 ? 2 : 0),
    ),
    rows.some((row) => "gainFromBalance" in row) &&
      numberColumn(
        "balance",
        (row) => row.gainFromBalance,
        (ratio) => formatFixed(ratio, 2),
      ),
    numberColumn("coverage", (row) => row.coverage, coverage),
    rows.some((row) => "nForTargetCv" in row) &&
      targetCv != null &&
      numberColumn(
        `n for ${formatNumber(targetCv * 100)}%`,
        (row) => row.nForTargetCv,
        (n) => formatNumber(n),
      ),
    labelColumn("method", (row) => row.method, 2),
  ];
}

function legendOf(result: Result, baseline = "expansion"): string {
  return `CV: root MSE over the truth. Efficiency: the MSE of ${detailsOf(result).baseline ?? baseline} over this one's. Coverage: how often the ${levelOf(result)} interval holds the truth.`;
}

function regionTable(result: Result, variable: string, rows: Row[]): ViewTable {
  const traits = varyingTraits(rows);
  const columns = [
    labelColumn<Row>("estimator", (row) =>
      traits.length ? row.estimator : estimatorLabel(result, row.estimator),
    ),
    ...traits.map((trait) => labelColumn<Row>(designTitles[trait], (row) => String(row[trait] ?? noValue))),
    ...figureColumns(result, rows),
  ];
  const title = `${variable}: true value ${formatNumber(rows[0].truth)}`;
  const table = tableOf(title, rows, columns, (row) => ({ flags: row.flags, source: row }));
  const balance =
    "gainFromBalance" in rows[0] ? " Balance: the MSE with simple selection over this one's." : "";
  return { ...table, note: `${traits.length ? "" : "* recommended. "}${legendOf(result)}${balance}` };
}

function areaTable(result: Result, title: string, rows: Row[]): ViewTable {
  const columns = [
    labelColumn<Row>("area", placeLabel),
    numberColumn<Row>(
      "truth",
      (row) => row.truth,
      (truth) => formatNumber(truth, 3),
      3,
    ),
    ...figureColumns(result, rows),
  ];
  const table = tableOf(title, rows, columns, (row) => ({
    flags: row.flags,
    source: row,
    emphasis: emphasisOf(row),
  }));
  return { ...table, note: legendOf(result, "the direct estimator") };
}

function averagesTable(
  result: Result,
  variable: string,
  averages: NonNullable<ReturnType<typeof detailsOf>["averages"]>,
): ViewTable {
  const share = (
    title: string,
    get: (average: AreaAverage) => number | null,
    decimals: number,
    expendable?: number,
  ): ColumnOf<AreaAverage> => numberColumn(title, get, (value) => formatPercent(value, decimals), expendable);
  const table = tableOf<AreaAverage>(
    `${variable}: averages over the areas`,
    averages.map((own) => ({ ...own, ...own.pooled })),
    [
      labelColumn("estimator", ({ estimator }) => estimatorLabel(result, estimator)),
      share("CV", ({ cv }) => cv, 1),
      share("bias", ({ relativeBias }) => relativeBias, 1),
      share("width", ({ relativeWidth }) => relativeWidth, 0, 2),
      share("coverage", ({ coverage }) => coverage, 0),
      share("at worst", ({ worstCoverage }) => worstCoverage, 0),
      labelColumn("in", ({ worstArea }) => worstArea ?? noValue, 1),
    ],
  );
  const base = averages[0]?.pooled ? "the areas' mean total" : "the truth";
  return { ...table, note: `* recommended. CV, bias and interval width are shares of ${base}.` };
}
