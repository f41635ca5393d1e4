/** From rows to points, each of which may have been labelled several times. */
import { countOf, groupBy, quote, type Warn } from "@areaframe/base";
import { groupByName, hasPlace, type Identities, identifyPoints } from "../shared/point-identity.ts";
import { type LabelRow, type RowSighting, type SampleFile, sightingsOf } from "./label-rows.ts";
import type { EstimateOptions } from "./options.ts";
import { nameOfRow } from "./read-rows.ts";

export interface Point {
  name: string;
  file: SampleFile;
  /** The first of those of its rows that give its place most finely. */
  first: LabelRow;
  rows: LabelRow[];
  /** The labels of each sample within it that has some. Most points are one sample. */
  parts: string[][];
}

export function partsOf(rows: readonly LabelRow[]): string[][] {
  const labelled = rows.filter(({ label }) => label !== undefined);
  const isOneSample = new Set(labelled.flatMap(({ part }) => part ?? [])).size < 2;
  return Array.from(groupBy(labelled, ({ part }) => isOneSample || part).values(), (own) =>
    own.flatMap(({ label }) => label ?? []),
  );
}

const whereOf = ({ source: { table }, row }: RowSighting): string =>
  `${table.name}, ${table.rowNoun} ${table.rowNumber(row.row)}`;

function warnOfDoubts(
  { namesakes, renamed, neighbours }: Identities<RowSighting>,
  options: EstimateOptions,
  warn: Warn,
): void {
  const example = ([[a, b]]: RowSighting[][]): string => `such as ${whereOf(a)} and ${whereOf(b)}`;
  const [first, second] = namesakes[0] ?? [];
  if (first && second && options.point)
    throw second.source.table.error(
      second.row.row,
      options.point,
      `is also the point of ${whereOf(first)}, whose place, map class or stratum differs. Give each point a name of its own.`,
    );
  if (first)
    warn(
      "point-names-reused",
      `Some rows share a point's name, such as ${quote(first.id)}, but not its place, map class or stratum. They were taken as different points, drawn each on its own.`,
    );
  const named = renamed.filter(([a, b]) => a.id !== undefined && b.id !== undefined);
  if (named.length)
    warn(
      "points-joined",
      `Rows with different names lie at one place, ${example(named)}. They were taken as labels of one point, ${countOf(named.length, "time")}. If each was drawn on its own, name their column of ids with --point.`,
    );
  if (neighbours.length && options.design === undefined)
    warn(
      "coordinates-doubtful",
      `${countOf(neighbours.length, "point")} may lie at the place of another, ${example(neighbours)}, but each was taken as drawn on its own. If they are labels of one point, the errors are too small: give them one id, map class and stratum, and name that column with --point.`,
    );
}

/** With no place to check it by, a column such as "id" names points only if all that it joins agree on the design. */
function withoutFalseIds(rows: RowSighting[], warn: Warn): RowSighting[] {
  const isGuess = (row: RowSighting): boolean =>
    Boolean(row.source.isIdGuessed) && row.id !== undefined && !hasPlace(row);
  const guessed = rows.filter(isGuess);
  const { points, namesakes } = groupByName(guessed, 0);
  if (namesakes.length || guessed.every(({ kind }) => kind === guessed[0].kind))
    return rows.map((row) => (isGuess(row) ? { ...row, id: undefined } : row));
  const repeated = points.filter((own) =>
    own.some(({ row, source }) => row.row !== own[0].row.row || source !== own[0].source),
  );
  if (repeated.length) {
    const [[{ source, id }]] = repeated;
    warn(
      "points-joined",
      `${countOf(repeated.length, "value")} of ${quote(source.idColumn)} in ${source.table.name}, such as ${quote(id)}, are on several rows, which were taken as labels of one point. If they are different points, give each an id of its own.`,
    );
  }
  return rows;
}

/** Gathers rows by the rule in point-identity.ts. `pixel` is the side of the map's, in metres, where it was read at the points. */
export async function gatherPoints(
  files: readonly SampleFile[],
  pixel: number | undefined,
  options: EstimateOptions,
  warn: Warn,
): Promise<Point[]> {
  // Strata that came from --map still tell rows apart where its classes have been merged, or are not judged.
  const statesStrata = options.stratum || (options.map && !options.strataRaster);
  const rows = (await sightingsOf(files)).map((own) => ({
    ...own,
    kind: `${options.map && own.row.map}\n${statesStrata && own.row.stratum}`,
  }));
  const trustsNames = options.point !== undefined || options.design !== undefined;
  const found = identifyPoints(withoutFalseIds(rows, warn), { pixel, trustsNames });
  warnOfDoubts(found, options, warn);
  return found.points.map((own) => {
    const [{ source: file, row: first } = own[0]] = own
      .filter(hasPlace)
      .sort((a, b) => a.rounding - b.rounding);
    const labels = own.map(({ row }) => row);
    return { name: nameOfRow(file, first), file, first, rows: labels, parts: partsOf(labels) };
  });
}
