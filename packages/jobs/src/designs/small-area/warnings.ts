import { countOf, formatNumber, listOf, quote, type Warn } from "@areaframe/base";
import type { NestedErrorModel, Tabulation } from "@areaframe/core/small-area";
import { criticalValue, sumBy } from "@areaframe/core/statistics";
import { strataNamed } from "../../shared/strata.ts";
import { subtotalsAmong, warnOfSubtotals } from "../../shared/subtotals.ts";
import { type AreaSample, nameOf, type Survey } from "./survey.ts";

/** A sample mean far from the frame's betrays other units, totals given as means, or columns out of order. */
export function warnOfMismatch(table: Tabulation, sample: AreaSample, frameFile: string, warn: Warn): void {
  const { frame, width, stratumCount, stratumMeans, stratumProducts } = table;
  const limit = criticalValue(0.9999, table.degreesOfFreedom()) || 0;
  sample.x.forEach(({ name }, j) => {
    let size = 0;
    let sampled = 0;
    let known = 0;
    let variance = 0;
    frame.stratumSize.forEach((segments, h) => {
      const count = stratumCount[h];
      if (count < 2) return;
      size += segments;
      sampled += segments * stratumMeans[h * width + j];
      known += segments * frame.stratumMeans[j][h];
      const squares = stratumProducts[(h * width + j) * width + j];
      variance += (segments * segments * table.unsampledShare(h) * squares) / (count * (count - 1));
    });
    if (Math.abs(sampled - known) <= Math.max(limit * Math.sqrt(variance), 0.05 * Math.abs(known))) return;
    const [own, theirs] = [sampled, known].map((total) => formatNumber(total / size));
    warn(
      "x-total-mismatch",
      `${quote(name)} averages ${own} a segment in ${sample.file} but ${theirs} in ${frameFile}, further apart than random sampling explains. Check that both measure the same thing in the same unit: the estimates depend on it.`,
    );
  });
}

export function warnOfOutliers(variable: string, outliers: number[], sample: AreaSample, warn: Warn): void {
  if (outliers.length === 0) return;
  const named = outliers.slice(0, 5).map((segment) => nameOf(sample, segment));
  const more = outliers.length > named.length ? ` and ${outliers.length - named.length} more` : "";
  warn(
    "outliers",
    `${sample.file}: ${quote(variable)} is far from what the map predicts in ${countOf(outliers.length, "segment")} (${named.join(", ")}${more}). Nothing was left out; check the reports.`,
  );
}

export function warnOfDroppedAuxiliaries(model: NestedErrorModel, sample: AreaSample, warn: Warn): void {
  const kept = model.kept.subarray(model.kept.length - sample.x.length);
  const dropped = sample.x.flatMap(({ name }, j) => (kept[j] ? [] : name));
  if (dropped.length === 0) return;
  warn(
    "auxiliary-dropped",
    `The model leaves out ${listOf(dropped)}: constant within the strata of ${sample.file}, or implied by the other auxiliaries. The 1978 estimators use the auxiliaries as given.`,
  );
}

export function warnOfAbsence(variable: string, table: Tabulation, survey: Survey, warn: Warn): void {
  const { width, stratumProducts } = table;
  const isAbsent = (h: number): boolean =>
    table.meanOf(h) === 0 &&
    stratumProducts[(h + 1) * width * width - 1] === 0 &&
    table.unsampledShare(h) > 0;
  const absent = survey.strata.filter((_, h) => isAbsent(h));
  if (absent.length === 0) return;
  const where = absent.length === survey.strata.length ? "" : ` of ${strataNamed(absent)}`;
  warn(
    "never-observed",
    `${quote(variable)} is zero in every sampled segment${where}. That does not show that there is none, and the errors cannot allow for what the sample missed.`,
  );
}

/** No segment is ever sampled in a subtotal, so an area with a sample is none. */
export function warnOfSubtotalAreas({ frame, areas, cell }: Survey, file: string, warn: Warn): void {
  const sampled = new Set(cell.map((own) => frame.area[own]));
  const amounts = sumBy(frame.area, areas.length, (own) => frame.size[own] * frame.means[0][own]);
  const suspects = subtotalsAmong(frame.areaSize.subarray(0, areas.length), amounts).filter(
    (k) => !sampled.has(k),
  );
  warnOfSubtotals(
    file,
    suspects.map((k) => `area ${quote(areas[k])}`),
    warn,
  );
}

export function warnOfUnseenAreas({ areas, unseenShare }: Survey, warn: Warn): void {
  const unseen = areas.filter((_, k) => (unseenShare?.[k] ?? 0) > 0.5);
  if (unseen.length === 0) return;
  warn(
    "mostly-unseen",
    `More than half of ${unseen.length > 1 ? "each of " : ""}${listOf(unseen, 20)} is under cloud or off the map. The estimates there rest mostly on what the map shows elsewhere, and their errors do not allow for that.`,
  );
}
