import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { rowsToCsv } from "@areaframe/tables/write";
import { digestOfPieces } from "./derived-files.ts";
import type { FolderWriter } from "./folder-writer.ts";
import { type BatchJob, folderEntries, readIndex, readResult } from "./read-folder.ts";

type Row = Record<string, unknown>;

/** A job's rows, each led by its id and name. A drawn sample has its frame's columns, which may be called anything. */
function labelled({ id, job }: BatchJob, rows: Row[]): Row[] {
  const columnFor = (field: string): string => (/^(row_)*(id|job)$/i.test(field) ? `row_${field}` : field);
  return rows.map((row) => {
    const cells = Object.entries(row).map(([field, value]) => [columnFor(field), value]);
    return { id, job, ...Object.fromEntries(cells) };
  });
}

/** The same for rows that fill the same columns. */
function shapeOf(value: unknown): string {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return "";
  let shape = "{";
  for (const [field, item] of Object.entries(value)) shape += `${field.length}:${field}${shapeOf(item)}`;
  return `${shape}}`;
}

/**
 * The rows of these jobs as one CSV table, a job at a time so that its size does not matter; and the ids of
 * the jobs with warnings. A first reading keeps one row of each shape, which together fix the columns.
 */
async function combineResults(
  folder: string,
  jobs: readonly BatchJob[],
): Promise<{ pieces: Iterable<string>; warned: string[] }> {
  const done = jobs.filter((job): job is BatchJob & { id: string } => job.state === "done");
  const shapes = new Map<string, Row>();
  const warned: string[] = [];
  for (const job of done) {
    // Lets the folder's lock be renewed.
    await setImmediate();
    const { rows, warnings } = readResult(folder, job.id);
    if (warnings.length) warned.push(job.id);
    for (const row of rows) {
      const shape = shapeOf(row);
      if (!shapes.has(shape)) shapes.set(shape, labelled(job, [row])[0]);
    }
  }
  const samples = [...shapes.values()];
  const opening = rowsToCsv(samples, ["id", "job"]);
  function* pieces(): Iterable<string> {
    // The header ends at the first line break outside quotes.
    yield /^(?:"[^"]*"|[^"\n])*\n/.exec(opening)?.[0] ?? "";
    for (const job of done) {
      const rows = labelled(job, readResult(folder, job.id).rows);
      yield rowsToCsv(samples.concat(rows), ["id", "job"]).slice(opening.length);
    }
  }
  return { pieces: pieces(), warned };
}

/** Takes away the table of the last run, which may no longer be current. */
export async function removeCombined({ path, derived }: FolderWriter): Promise<void> {
  const { combined } = folderEntries;
  if (derived.exists(combined) && !derived.entries.has(combined)) {
    // A folder may have no record of its table, which is then made again to see whether it is ours.
    const remade = combineResults(path, readIndex(path) ?? []).then(({ pieces }) => digestOfPieces(pieces));
    derived.entries.set(combined, { sha256: await remade.catch(() => "") });
  }
  for (const name of derived.entries.keys()) if (name.startsWith("combined")) await derived.remove(name);
}

/** Writes the table, under another name if the batch reads the usual one. */
export async function writeCombined(
  { path, derived }: FolderWriter,
  jobs: readonly BatchJob[],
  onWarning?: (message: string) => void,
): Promise<{ combined: string; warned: string[] }> {
  let name: string = folderEntries.combined;
  for (let number = 2; derived.isInput(name); number++) name = `combined-${number}.csv`;
  const [usual, combined] = [join(path, folderEntries.combined), join(path, name)];
  if (combined !== usual) {
    onWarning?.(
      `The batch reads ${usual}, so that file is left as it is, and this run's rows are in ${combined}.`,
    );
  }
  const { pieces, warned } = await combineResults(path, jobs);
  await derived.write(name, pieces);
  return { combined, warned };
}
