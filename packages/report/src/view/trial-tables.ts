/** A rehearsal of reference points: every class in one table, beside the plain design. */
import {
  classLabel,
  type EvaluateRow,
  formatNumber,
  formatPercent,
  noValue,
  type Result,
} from "@areaframe/base";
import type { DetailsOf } from "./details.ts";
import { levelOf } from "./reading.ts";
import { labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

type Trial = DetailsOf<"evaluatePoints">["classes"][number] & { row: EvaluateRow };

export function trialTable(result: Result): ViewTable | undefined {
  const { classes } = result.details as Partial<DetailsOf<"evaluatePoints">>;
  if (!classes) return undefined;
  const rows = (result.rows as EvaluateRow[]).filter(({ estimator }) => estimator === "stratified");
  const trials = classes.map((own, k) => ({ ...own, row: rows[k] }));
  const margin = (share: number | null): string => (share === null ? noValue : `±${formatPercent(share)}`);
  const hasTarget = trials.some(({ target }) => target !== null);
  const table = tableOf<Trial>(
    "Each class, beside the plain design",
    trials,
    [
      labelColumn("class", (own) => classLabel(own.class, own.className ?? undefined)),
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
