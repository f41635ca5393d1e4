/** Columns of a sample which suggest, by their names or their values, that it was not drawn as the options say. */
import { formatPercent, groupBy, listOf, quote, spacedName, type Warn } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import { coordinatePairs, isPlaceholder, peekCoordinates, wordsOf } from "./coordinate-columns.ts";

/**
 * What to do about each sign of a design, as a sentence that names the option, given the column's name. Leave out a kind
 * that the options already give. "quotas" are strata that only their values show, and "classes" those of another map.
 */
export type DesignRemedies = Partial<
  Record<
    "strata" | "quotas" | "classes" | "weights" | "counts" | "clusters" | "ids",
    (column: string) => string
  >
>;

export interface AssumedDesign {
  /** The columns that the options name. */
  used: readonly (string | undefined)[];
  /** For each row, the group within which the design takes all weights to be alike. By default there is one. */
  strata?: ArrayLike<number>;
  /** For each row, the group within which units may be numbered from 1. By default it is the stratum. */
  numberedIn?: ArrayLike<number>;
  /** For each row, what the job reads of it. If no two rows are alike in that, they may be the cells of a tally. */
  cells?: readonly string[];
  /** The class that the map shows at each row, and the class that a text names, if any. */
  map?: { classes: readonly (string | undefined)[]; classOf(text: string): string | undefined };
  remedies: DesignRemedies;
}

/** A column, as far as it is looked at. */
interface Look extends Omit<AssumedDesign, "used" | "remedies"> {
  /** With a space between its words. */
  name: string;
  /** Its first rows, or with `all` every row. A missing value is "". */
  texts(all?: boolean): string[];
}

const names = {
  counts:
    /^(freq(uency)?|tally|n|(n|no|num|number)( of)? (points|pts|plots|samples|obs|rows)|(point|plot|sample) count)$/i,
  /** Who labelled a row, when, and as what: those are shared out evenly too, and hold classes too. */
  labelling:
    /interp|operat|user|mail|reader|analyst|observ|survey|crew|team|batch|round|date|year|ref|truth|true|label|answer/i,
  mapped: /(^| )(class(ified|ification|e)?|map(ped)?|pred(icted|iction)?|raster ?valu?e?|grid ?code)( |$)/i,
  strata: /(^|[^a-z])(strat(um|a|e|o|if|[^a-z]|$)|estrato)/i,
  weights:
    /(^|[^a-z])((samp(le|ling)?|design|base|final|survey)?w(eights?|g?ts?|ght)|strwt|pw|expansion|expns|incl(usion)?|prob|pi|pik)([^a-z]|$)/i,
  clusters:
    /(^|[^a-z])(clust(er)?|psu|plot|plt|segment|seg|transect|tract|site|block|conglomerado)(id|no)?([^a-z]|$)/i,
};

/** Whether a column is called as the identifier of a point or a unit is. A layer's own row numbers are not. */
export function isIdName(column: string): boolean {
  return /^(pl )?((point|pt|sample|unit|location|punto|ponto) ?(id|no|num|number)?|id( (point|punto|ponto))?|plot ?id|uu?id)$/.test(
    wordsOf(column).join(" "),
  );
}

/** Clusters show as repeats within this many rows, even in a shuffled million; reading a million ids takes a second. */
const rowsLookedAt = 20_000;

/** How many rows have each value. Blanks are left out. */
function countsOf(texts: Iterable<string>): number[] {
  const counts = new Map<string, number>();
  for (const text of texts) if (text) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...counts.values()];
}

function countsWithin(texts: readonly string[], groups?: ArrayLike<number>): number[][] {
  return Array.from(groupBy(texts.keys(), (row) => groups?.[row]).values(), (rows) =>
    countsOf(rows.map((row) => texts[row])),
  );
}

const areAlike = (counts: readonly number[]): boolean => counts.every((count) => count === counts[0]);

/** Chance does not give several values the very same number of rows. */
function areQuotas({ name, texts, strata }: Look): boolean {
  if (names.labelling.test(name) || names.clusters.test(name)) return false;
  const all = countsWithin(texts(), strata).filter(({ length }) => length > 1);
  const even = all.filter((counts) => counts[0] >= 10 && areAlike(counts));
  return even.flat().length - even.length >= 3 && 2 * even.length > all.length;
}

/** The share of rows at which a column of the drawn classes is not the map's. It is 0 for any other column. */
function shareContradicted({ name, texts, map }: Look): number {
  if (!map || names.labelling.test(name)) return 0;
  const written = texts();
  const known = new Map(Array.from(new Set(written), (text) => [text, map.classOf(text)]));
  const classes = written.map((text) => known.get(text) ?? "");
  const counts = countsOf(classes);
  if (counts.length < 2 || classes.filter(Boolean).length < 0.9 * classes.length) return 0;
  const isPlanned =
    counts[0] >= 10 && (areAlike(counts) || (counts.length > 2 && counts.every((count) => count % 5 === 0)));
  const isSorted =
    classes.length >= 10 * counts.length &&
    classes.filter((own, row) => own !== classes[row - 1]).length === counts.length;
  if (!isPlanned && !isSorted && !names.mapped.test(name)) return 0;
  return classes.filter((own, row) => own && own !== map.classes[row]).length / classes.length;
}

function areUnevenWeights({ name, texts, strata }: Look): boolean {
  if (!names.weights.test(name)) return false;
  const weights = texts(true).map((text) => (text ? Number(text.replace(",", ".")) : undefined));
  if (!weights.every((weight = 0) => weight >= 0)) return false;
  const first = new Map<number, number>();
  return weights.some((weight, row) => {
    if (weight === undefined) return false;
    const stratum = strata?.[row] ?? 0;
    if (!first.has(stratum)) first.set(stratum, weight);
    return Math.abs(weight / (first.get(stratum) as number) - 1) > 0.01;
  });
}

function areCounts({ name, texts, cells }: Look): boolean {
  const isTally = cells !== undefined && cells.length >= 4 && new Set(cells).size === cells.length;
  if (!(isTally && !isIdName(name)) && !names.counts.test(name) && !(cells && /^counts?$/i.test(name)))
    return false;
  const counts = texts().map(Number);
  const isSerial = counts.every((count, row) => count === counts[0] + row);
  return (
    !isSerial &&
    counts.every((count) => Number.isInteger(count) && count >= 0) &&
    counts.some((count) => count > 1) &&
    !areAlike(counts)
  );
}

/** A measure such as "plot area" repeats too, but has fractions or says what it is. */
function areClusters({ name, texts }: Look): boolean {
  if (!names.clusters.test(name) || /size|area|ha$|acres|count|type|class|status/i.test(name)) return false;
  const counts = countsOf(texts());
  return (
    counts.length > 1 &&
    counts.some((count) => count > 1) &&
    !texts().some((text) => /^-?\d+\.\d+$/.test(text))
  );
}

/** By its name, or because each of many values that are no measure comes equally often, and always in one stratum. */
function areRepeatedIds({ name, texts, strata, numberedIn = strata }: Look): boolean {
  const counts = countsWithin(texts(), numberedIn).flat();
  if (counts.length < 2 || !counts.some((count) => count > 1)) return false;
  if (isIdName(name)) return true;
  const isRegular =
    counts.length >= 30 && counts[0] <= 5 && areAlike(counts) && countsOf(texts()).length === counts.length;
  return isRegular && !texts().some((text) => /^-?\d+[.,]\d+$/.test(text));
}

const tooSmall = "but each row is treated as drawn on its own. If";

/** The signs, in the order in which they are tried. Each gives the rest of its sentence, where a column shows it. */
const signs: { kind: keyof DesignRemedies; code: string; problem(look: Look): string | false }[] = [
  {
    kind: "strata",
    code: "strata-ignored",
    problem: ({ name, texts }) =>
      names.strata.test(name) &&
      countsOf(texts(true)).length > 1 &&
      "but is treated as if it had no such strata. If they were sampled at different rates, the estimates are biased.",
  },
  {
    kind: "classes",
    code: "strata-ignored",
    problem(look) {
      const share = shareContradicted(look);
      return (
        share >= 0.02 &&
        `whose classes differ from the map's at ${formatPercent(share, 0)} of the points. If the points were drawn within those, the estimates are biased.`
      );
    },
  },
  {
    kind: "quotas",
    code: "strata-ignored",
    problem: (look) =>
      areQuotas(look) &&
      "whose values have the same number of rows each, as strata do. If the rows were drawn within them, the estimates are biased.",
  },
  {
    kind: "weights",
    code: "weights-ignored",
    problem: (look) =>
      areUnevenWeights(look) &&
      "whose values differ where the design gives every unit the same chance. If they are sampling weights, the estimates are biased.",
  },
  {
    kind: "counts",
    code: "weights-ignored",
    problem: (look) =>
      areCounts(look) &&
      "of counts, but each row is taken once. If a row stands for so many, the estimates are wrong.",
  },
  {
    kind: "clusters",
    code: "clusters-ignored",
    problem: (look) =>
      areClusters(look) &&
      `whose values repeat, ${tooSmall} the rows were drawn in clusters, the errors are too small.`,
  },
  {
    kind: "ids",
    code: "clusters-ignored",
    problem: (look) =>
      areRepeatedIds(look) &&
      `whose values repeat, ${tooSmall} they name one unit, the errors are too small.`,
  },
];

/** The coordinates at which several rows lie, to about a metre, if the table has such. */
function repeatedPlaces(head: Table): string[] | undefined {
  const [pair] = coordinatePairs(head);
  const [x, y] = (pair && peekCoordinates(head, pair)) ?? [];
  // Small whole numbers are positions within a plot, or on a grid.
  if (!x || x.every((east) => Number.isInteger(east) && Math.abs(east) < 1e4)) return undefined;
  const digits = x.some((east) => Math.abs(east) > 360) ? 0 : 5;
  const places = Array.from(x, (east, row) =>
    Number.isNaN(east + y[row]) || isPlaceholder(east, y[row])
      ? ""
      : `${east.toFixed(digits)} ${y[row].toFixed(digits)}`,
  );
  const counts = countsOf(places);
  return counts.filter((count) => count > 1).length > counts.length / 50 ? pair : undefined;
}

/** Warns of a column that looks like a part of the design which the job does not use: at most one for each code. */
export function warnOfIgnoredDesign(
  sample: Table,
  { used, remedies, ...design }: AssumedDesign,
  warn: Warn,
): void {
  const taken = new Set(
    used.flatMap((column) => (column ? sample.columnsIn(column) : [])).map((column) => column.toLowerCase()),
  );
  const head = sample.select(
    Array.from({ length: Math.min(sample.rowCount, rowsLookedAt) }, (_, row) => row),
  );
  const looks = sample.columnNames
    .filter((column) => !taken.has(column.toLowerCase()))
    .map((column) => {
      let first: string[] | undefined;
      const texts = (all?: boolean): string[] => {
        first ??= head.texts(column);
        return all && head.rowCount < sample.rowCount ? sample.texts(column) : first;
      };
      return { column, look: { ...design, name: spacedName(column).replaceAll("_", " "), texts } };
    });
  const given = new Set<string>();
  for (const { kind, code, problem } of signs) {
    const remedy = remedies[kind];
    for (const { column, look } of remedy ? looks : []) {
      const found = !given.has(code) && problem(look);
      if (!found) continue;
      warn(code, `${sample.name} has a column ${quote(column)}, ${found} ${remedy?.(quote(column))}`);
      given.add(code);
    }
  }
  // A job that reads a map has joined the rows at one place by now.
  const pair = remedies.ids && !design.cells && !given.has("clusters-ignored") && repeatedPlaces(head);
  if (pair)
    warn(
      "clusters-ignored",
      `${sample.name} has rows that share their ${listOf(pair)}, ${tooSmall} they are of one unit, the errors are too small. ${remedies.ids?.(quote(pair.join()))}`,
    );
}
