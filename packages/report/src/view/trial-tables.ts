/** A rehearsal of reference points: every class in one table, beside the plain design. */
import {
  classLabel,
  type EvaluateRow,
  formatNumber,
  formatPercent,
  noValue,
  type Result,
} from "@areaframe/base";
import { type DetailsOf, detailsOf } from "./details.ts";
import { evaluateTables } from "./evaluate-tables.ts";
import { levelOf } from "./reading.ts";
import { labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

type Trial = DetailsOf<"evaluatePoints">["classes"][number] & { row: EvaluateRow; label: string };

export function trialsOf(result: Result): Trial[] {
  const { classes } = result.details as unknown as DetailsOf<"evaluatePoints">;
  const rows = (result.rows as EvaluateRow[]).filter(({ estimator }) => estimator === "stratified");
  return classes.map((own, k) => ({
    ...own,
    row: rows[k],
    label: classLabel(own.class, own.className ?? undefined),
  }));
}

/** The result with each class as a title would name it, where a bare code would be taken for a number. */
export function withClassTitles(result: Result): Result {
  const titles = new Map(trialsOf(result).map((own) => [own.class, `class ${own.label}`]));
  const titled = <Item extends { variable?: unknown }>(item: Item): Item => ({
    ...item,
    variable: titles.get(item.variable as string),
  });
  return {
    ...result,
    rows: result.rows.map(titled),
    details: { ...result.details, averages: detailsOf(result).averages?.map(titled) },
  };
}

/** Of each class's own tables, only the averages over the areas say more than the first table. They show no rows. */
export function trialTables(result: Result): ViewTable[] {
  const others = evaluateTables(withClassTitles(result)).map((table) => ({
    ...table,
    isDetail: table.rows.some(({ source }) => source),
  }));
  return [trialTable(result), ...others];
}

function trialTable(result: Result): ViewTable {
  const trials = trialsOf(result);
  const margin = (share: number | null): string => (share === null ? noValue : `±${formatPercent(share)}`);
  const hasTarget = trials.some(({ target }) => target !== null);
  const table = tableOf<Trial>(
    "Each class, beside the plain design",
    trials,
    [
      labelColumn("class", (own) => own.label),
      numberColumn(
        "true ha",
        ({ row }) => row.truth,
        (area) => formatNumber(area, 3),
        1,
      ),
      numberColumn(
        "bias",
        ({ row }) => (row.truth && row.bias !== null ? row.bias / row.truth : null),
        (share) => formatPercent(share),
      ),
      numberColumn(
        "coverage",
        ({ row }) => row.coverage,
        (share) => formatPercent(share),
      ),
      numberColumn("margin", (own) => own.margin, margin),
      numberColumn("plain", (own) => own.plainMargin, margin),
      hasTarget &&
        numberColumn(
          "needs",
          (own) => own.pointsNeeded,
          (n) => formatNumber(n),
          2,
        ),
      hasTarget &&
        numberColumn(
          "plain needs",
          (own) => own.plainPointsNeeded,
          (n) => formatNumber(n),
          2,
        ),
    ],
    ({ row }) => ({ flags: row.flags, source: row }),
  );
  const needs = hasTarget ? " Needs: the points that reach the target." : "";
  return {
    ...table,
    note: `Margin: half the ${levelOf(result)} interval, over the truth. Coverage: how often it holds the truth. Plain: the margin of the plain design with as many points.${needs}`,
  };
}
