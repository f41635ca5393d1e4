/** The maps that a batch's jobs make, as layers/ID.tif. Later lines may read them. */
import { mkdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { MadeFile } from "@areaframe/base";
import { findJob } from "@areaframe/jobs/framework/catalog";
import { removeStale } from "../made-files.ts";
import { JobPool } from "../pool/job-pool.ts";
import type { BatchLine } from "./batch-file.ts";
import type { FolderWriter } from "./folder-writer.ts";
import { readResult } from "./read-folder.ts";
import type { BatchSettings } from "./settings.ts";

/** The full path of a line's map, if its job makes one. */
export function mapPathOf(out: string, { job, id }: BatchLine): string | undefined {
  return findJob(job).formats?.includes("tif") ? resolve(out, "layers", `${id}.tif`) : undefined;
}

/** Writes the map of a finished job, unless it is there. It is made on this machine, wherever the job ran. */
export async function writeMap(
  line: BatchLine,
  {
    writer,
    folder,
    signal,
    onWarning,
  }: { writer: FolderWriter; folder: string } & Pick<BatchSettings, "signal" | "onWarning">,
): Promise<void> {
  const { derived, path: out } = writer;
  const { id, options } = line;
  const [name, path] = [`layers/${id}.tif`, mapPathOf(out, line)];
  const origin = { id, result: writer.provenanceOf(id)?.sha256 };
  if (!path || (derived.exists(name) && derived.entries.get(name)?.result === origin.result)) return;
  mkdirSync(dirname(path), { recursive: true });
  const pool = new JobPool({ threads: 1 });
  try {
    const { files } = await pool.remake(readResult(out, id), options, folder, path, signal);
    const file = (await files?.tif()) as MadeFile;
    for (const [ending, text] of Object.entries(file.sidecars ?? {}))
      if (text !== null) await derived.write(name + ending, [text], origin);
    await derived.write(name, file, origin);
    for (const copy of removeStale(path, file))
      onWarning?.(`What lay beside the earlier ${join(out, name)} is kept as ${copy}.`);
  } finally {
    await pool.close();
  }
}
