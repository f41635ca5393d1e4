import type { Warn } from "@areaframe/base";
import { isAreaFrame } from "../shared/area-frame.ts";
import { warnOfIgnoredDesign } from "../shared/ignored-design.ts";
import { type EstimateOptions, probabilityColumn, substratumColumn } from "./options.ts";
import type { PpsSample } from "./read-sample.ts";

/** Only columns with such names are read, since reading one can raise warnings of its own. */
const mayBeDesign = /strat|clust|psu|plo?t|seg|transect|tract|site|block|conglomerado/i;

/**
 * Warns of a stratum, weight or cluster column that could change the answer. Groups of whole strata cannot, and
 * clusters within a PSU only where its rows are the units of the variance.
 */
export function warnOfIgnoredColumns(sample: PpsSample, options: EstimateOptions, warn: Warn): void {
  const { table } = sample;
  const { stratum, psu, weight, y, x, collapse } = options;
  const { substratum = substratumColumn, psuProbability = probabilityColumn } = options;
  const used = [stratum, psu, weight, ...y, x, collapse, substratum, psuProbability];
  const strata = table.labels(stratum);
  const firstRows = new Int32Array(strata.names.length);
  for (let row = table.rowCount - 1; row >= 0; row--) firstRows[strata.codes[row]] = row;
  const joinsStrata = (column: string): boolean =>
    table.optionalLabels(column).names.length < firstRows.length;
  const splitsStrata = (column: string): boolean =>
    table
      .optionalLabels(column)
      .codes.some((code, row, codes) => code !== codes[firstRows[strata.codes[row]]]);
  const hasRowsAsUnits = sample.groups.length > sample.collapsed.length;

  const checks = [
    {
      matters: splitsStrata,
      remedies: {
        strata: (column: string) =>
          `If a PSU was drawn in each, give --stratum ${column}; if they are area sub-strata, --substratum ${column}.`,
      },
    },
    {
      matters: () => true,
      remedies: { weights: (column: string) => `If it holds the final weights, give --weight ${column}.` },
    },
    {
      matters: (column: string) => (splitsStrata(column) ? hasRowsAsUnits : joinsStrata(column)),
      remedies: {
        clusters: (column: string) =>
          `If those were the units drawn, give --psu ${column}, or use estimate stratified --cluster ${column}.`,
      },
    },
  ];
  const sameWeight = table.labels(weight).codes;
  // In a frame whose PSUs were put in strata of their own, "stratum" is only a segment's land use.
  const landUse = isAreaFrame(table) && table.has("formedStratum") ? "stratum" : undefined;
  const suspects = table.columnNames.filter((column) => mayBeDesign.test(column));
  for (const { matters, remedies } of checks) {
    const harmless = suspects.filter(
      (column) => !used.includes(column) && (column === landUse || !matters(column)),
    );
    warnOfIgnoredDesign(table, { used: [...used, ...harmless], strata: sameWeight, remedies }, warn);
  }
}
