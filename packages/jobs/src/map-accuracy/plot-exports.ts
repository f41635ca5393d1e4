/** The exports of Collect Earth Online: a row for each sample within a plot, or for each plot with its answers' percentages. */
import { compareLabels, distinct, groupBy } from "@areaframe/base";
import { mean } from "@areaframe/core/statistics";
import { metresBetween } from "@areaframe/geo/points";
import type { Table } from "@areaframe/tables";
import { coordinatePairs, peekCoordinates } from "../shared/coordinate-columns.ts";
import { groupByName, hasPlace, plotReachOf } from "../shared/point-identity.ts";
import { type LabelRow, type RowSighting, type SampleFile, sightingsOf, withFields } from "./label-rows.ts";

/** What comes before the names of the columns that were uploaded with the plots and the samples. */
export const uploaded = /^(pl|smpl)_/i;

export function columnLike(table: Table, pattern: RegExp): string | undefined {
  return table.columnNames.find((name) => pattern.test(name));
}

/** The columns of an export, if the table is one. */
export function exportColumns(
  table: Table,
): Partial<Record<"plot" | "part" | "flagged" | "interpreter", string>> {
  const [plot, part, flagged, interpreter] = [
    /^plot_?id$/i,
    /^sample_?id$/i,
    /^flagged$/i,
    /^(email|user_id)$/i,
  ].map((pattern) => columnLike(table, pattern));
  return plot && (flagged || (part && interpreter)) ? { plot, part, flagged, interpreter } : {};
}

/** The columns "Question:Answer" of a question, if it has no column of its own. */
export function answerColumns(table: Table, question: string): string[] {
  const start = `${question.toLowerCase()}:`;
  return table.has(question) ? [] : table.columnNames.filter((name) => name.toLowerCase().startsWith(start));
}

const mostSamples = 1000;

/** For each row, the answer of each of as many samples as give its percentages. One that nobody answered is undefined. */
export function answersOfPlots(
  table: Table,
  question: string,
  spend: (steps: number) => void,
): (string | undefined)[][] {
  const columns = answerColumns(table, question);
  const percentages = columns.map((column) => table.optionalNumbers(column).map((value) => value || 0));
  const isMixed = percentages.some((own) => own.some((value) => value !== 0 && value !== 100));
  const stated = isMixed && table.has("sample_points") ? table.optionalNumbers("sample_points") : [];
  const counts = Array.from({ length: mostSamples }, (_, i) => i + 1);
  return Array.from({ length: table.rowCount }, (_, row) => {
    const own = percentages.map((values) => values[row]);
    const odd = own.findIndex((value) => value < 0);
    if (odd >= 0 || mean(own) * own.length > 100 + own.length / 2)
      throw table.error(
        row,
        columns[Math.max(odd, 0)],
        "is one of some percentages that do not add up to 100. Correct them.",
      );
    const slack = own.every(Number.isInteger) && stated[row] ? 0.501 : 0.051;
    const fits = (count: number): boolean =>
      own.every((value) => Math.abs((Math.round((value * count) / 100) * 100) / count - value) < slack);
    const count =
      stated[row] <= mostSamples && fits(stated[row]) ? stated[row] : (counts.find(fits) as number);
    spend(20 * count);
    const answers = columns.flatMap((column, k) =>
      Array(Math.round((own[k] * count) / 100)).fill(column.slice(question.length + 1).trim()),
    );
    return answers.length ? answers : [undefined];
  });
}

/** Whether each sample has another opposite it, as on a grid. Their mean is then the plot's centre. */
function areSymmetric(samples: readonly RowSighting[]): boolean {
  const [lon, lat] = [mean(samples.map((own) => own.lon)), mean(samples.map((own) => own.lat))];
  const isOpposed = (own: RowSighting): boolean =>
    samples.some(
      (other) =>
        metresBetween({ lon: 2 * lon - own.lon, lat: 2 * lat - own.lat }, other) <
        Math.min(own.rounding, 2) / 2,
    );
  // Any two are opposite each other.
  return samples.length > 2 && samples.slice(0, 10).every(isOpposed);
}

/** A plot was drawn as one unit, so all its samples take the place of its centre: as it was uploaded, or else their mean. */
function centreOf(plot: readonly RowSighting[], given?: Float64Array[]): Partial<LabelRow>[] {
  const samples = Array.from(
    groupBy(plot.filter(hasPlace), ({ row }) => `${row.x} ${row.y}`).values(),
    ([first]) => first,
  );
  if (samples.length < 2) return [];
  const reach = samples.reduce((most, own) => Math.max(most, metresBetween(samples[0], own)), 0);
  if (reach <= samples[0].rounding) return [];
  const [x, y] = [mean(samples.map(({ row }) => row.x)), mean(samples.map(({ row }) => row.y))];
  const [east, north] = given?.map((axis) => axis[plot[0].row.row]) ?? [];
  const width = samples.reduce((most, { row }) => Math.max(most, Math.hypot(row.x - x, row.y - y)), 0);
  const isGiven = Math.hypot(east - x, north - y) < 20 * width;
  const isKnown = isGiven || areSymmetric(samples);
  return plot.map(({ row }) => ({
    ...(isGiven ? { x: east, y: north } : { x, y }),
    ...(!isKnown && { scattered: { x: row.x, y: row.y, reach } }),
  }));
}

/** Every project gives its samples new ids, so an interpreter's samples of a plot are told by their order. */
function numberParts(rows: readonly LabelRow[], interpreters: readonly string[]): (string | undefined)[] {
  const places = new Map(
    Array.from(
      groupBy(rows, ({ row }) => interpreters[row]),
      ([interpreter, own]) => {
        const ids = distinct(own, ({ part }) => part ?? "").sort(compareLabels);
        return [interpreter, new Map(ids.map((id, place) => [id, String(place)]))];
      },
    ),
  );
  return rows.map(({ row, part }) => places.get(interpreters[row])?.get(part ?? ""));
}

/** Finds the plots of an export's rows, and numbers their samples. With `centres`, it also moves those to their plot's centre. */
export async function formPlots(file: SampleFile, centres: boolean): Promise<SampleFile> {
  const { table } = file;
  const { interpreter } = exportColumns(table);
  const interpreters = interpreter ? table.texts(interpreter) : [];
  const pair = coordinatePairs(table).find(([east]) => /^pl_/i.test(east));
  const given = pair && peekCoordinates(table, pair);
  const sightings = await sightingsOf([file]);
  const fields = new Map<LabelRow, Partial<LabelRow>>();
  for (const plot of groupByName(sightings, plotReachOf(sightings)).points) {
    const rows = plot.map(({ row }) => row);
    const parts = numberParts(rows, interpreters);
    const places = centres && parts.some((part) => part !== "0") ? centreOf(plot, given) : [];
    for (const [i, row] of rows.entries()) fields.set(row, { part: parts[i], ...places[i] });
  }
  return withFields([file], (row) => fields.get(row) ?? {})[0];
}
