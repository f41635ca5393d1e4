/** A batch's results as GeoJSON or KML, in the folder layers/. */
import { join } from "node:path";
import { AreaframeError, quote } from "@areaframe/base";
import { findJob } from "@areaframe/jobs/framework/catalog";
import { hasLayer } from "@areaframe/jobs/framework/result-layer";
import { ThreadPool } from "../pool/thread-pool.ts";
import type { BatchLine } from "./batch-file.ts";
import type { FolderWriter } from "./folder-writer.ts";
import type { BatchSettings } from "./settings.ts";

/** Takes away the layers of all but these results. */
export async function removeLayers(writer: FolderWriter, current: ReadonlySet<string>): Promise<void> {
  for (const [name, { id, result }] of writer.derived.entries) {
    if (id === undefined || (current.has(id) && result === writer.provenanceOf(id)?.sha256)) continue;
    await writer.derived.remove(name);
  }
}

/** Writes the layers that these finished jobs lack. */
export async function writeLayers(
  lines: readonly BatchLine[],
  {
    writer,
    folder,
    layers: format,
    onWarning,
    signal,
  }: { writer: FolderWriter; folder: string } & Pick<BatchSettings, "layers" | "onWarning" | "signal">,
): Promise<void> {
  if (!format || format === "tif") return;
  const { derived, path: out } = writer;
  const pool = new ThreadPool(1);
  try {
    for (const { id, options } of lines.filter(({ job, options }) => hasLayer(findJob(job), options))) {
      const name = `layers/${id}.${format}`;
      const result = writer.provenanceOf(id)?.sha256;
      if (derived.exists(name) && derived.entries.get(name)?.result === result) continue;
      if (derived.isInput(name)) {
        onWarning?.(
          `The batch reads ${join(out, name)}, so that file is left as it is, though it is not the current result of ${quote(id)}.`,
        );
        continue;
      }
      const made = await pool
        .run("makeLayer", { out, id, options, folder, format }, {}, signal)
        .catch((error) => {
          if (!(error instanceof AreaframeError)) throw error;
          return { text: undefined, warnings: [`No layer was written. ${error.message}`] };
        });
      if (signal?.aborted) return;
      for (const message of made.warnings) onWarning?.(`${quote(id)}: ${message}`);
      if (made.text !== undefined) await derived.write(name, [made.text], { id, result });
    }
  } finally {
    await pool.close();
  }
}
