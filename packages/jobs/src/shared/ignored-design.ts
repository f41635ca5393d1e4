/** Columns of a sample which suggest that it was not drawn as the options say. */
import { quote, type Warn } from "@areaframe/base";
import type { Table } from "@areaframe/tables";

/**
 * What to do about each sign of a design, as a sentence that names the option, given the column's name.
 * Leave out a kind that the options already give.
 */
export type DesignRemedies = Partial<Record<"strata" | "weights" | "clusters", (column: string) => string>>;

export interface AssumedDesign {
  /** The columns that the options name. */
  used: readonly (string | undefined)[];
  /** For each row, the group within which the design takes all weights to be alike. By default there is one. */
  strata?: ArrayLike<number>;
  remedies: DesignRemedies;
}

const names = {
  strata: /(^|[^a-z])(strat(um|a|e|o|if|[^a-z]|$)|estrato)/i,
  weights:
    /(^|[^a-z])((samp(le|ling)?|design|base|final|survey)?w(eights?|g?ts?|ght)|strwt|pw|expansion|expns|incl(usion)?|prob|pi|pik)([^a-z]|$)/i,
  clusters:
    /(^|[^a-z])(clust(er)?|psu|plot|plt|segment|seg|transect|tract|site|block|conglomerado)(id|no)?([^a-z]|$)/i,
};

/** Clusters show as repeats within this many rows, even in a shuffled million; reading a million ids takes a second. */
const rowsForRepeats = 20_000;

/** Whether a column's values make the design's assumption doubtful. */
const signs: Record<
  keyof DesignRemedies,
  (table: Table, column: string, strata?: ArrayLike<number>) => boolean
> = {
  strata: (table, column) => table.optionalLabels(column).names.length > 1,
  weights(table, column, strata) {
    const { names: texts, codes } = table.optionalLabels(column);
    const weights = texts.map((text) => Number(text.replace(",", ".")));
    if (!weights.every((weight) => weight > 0)) return false;
    const first = new Map<number, number>();
    return codes.some((code, row) => {
      const stratum = strata?.[row] ?? 0;
      if (code >= 0 && !first.has(stratum)) first.set(stratum, weights[code]);
      return Math.abs(weights[code] / (first.get(stratum) as number) - 1) > 0.01;
    });
  },
  // A measure such as "plot area" repeats too, but has fractions or says what it is.
  clusters(table, column) {
    const head = table.select(
      Array.from({ length: Math.min(table.rowCount, rowsForRepeats) }, (_, row) => row),
    );
    const { names: texts, codes } = head.optionalLabels(column);
    const isMeasure =
      /size|area|ha$|acres|count|type|class|status/i.test(column) ||
      texts.some((text) => /^-?\d+\.\d+$/.test(text));
    return !isMeasure && texts.length > 1 && texts.length < codes.filter((code) => code >= 0).length;
  },
};

const problems: Record<keyof DesignRemedies, string> = {
  strata:
    "but is treated as if it had no such strata. If they were sampled at different rates, the estimates are biased.",
  weights:
    "whose values differ where the design gives every unit the same chance. If they are sampling weights, the estimates are biased.",
  clusters:
    "whose values repeat, but each row is treated as drawn on its own. If the rows were drawn in clusters, the errors are too small.",
};

/** Warns of each column that looks like a stratum, a weight or a cluster which the job does not use. */
export function warnOfIgnoredDesign(
  sample: Table,
  { used, strata, remedies }: AssumedDesign,
  warn: Warn,
): void {
  const taken = new Set(used.map((column) => column?.toLowerCase()));
  const unused = sample.columnNames.filter((column) => !taken.has(column.toLowerCase()));
  for (const kind of ["strata", "weights", "clusters"] as const) {
    const remedy = remedies[kind];
    const looksSo = (column: string): boolean =>
      names[kind].test(column.replace(/(?<=[a-z])(?=[A-Z])/g, " ")) && signs[kind](sample, column, strata);
    const column = remedy && unused.find(looksSo);
    if (!column) continue;
    warn(
      `${kind}-ignored`,
      `${sample.name} has a column ${quote(column)}, ${problems[kind]} ${remedy(quote(column))}`,
    );
  }
}
