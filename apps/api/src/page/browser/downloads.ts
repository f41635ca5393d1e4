/** A result's files: which there are, their names, and how each is made. */
import { fileNameOf } from "@areaframe/base";
import { splitNamed } from "@areaframe/jobs/framework/schema/named-paths";
import { element } from "./element.ts";
import { isLayer } from "./files.ts";
import type { Outcome } from "./result.ts";

const formatNames: Record<string, string> = {
  html: "HTML report",
  geojson: "GeoJSON",
  tif: "GeoTIFF",
  xlsx: "Excel workbook",
};

export function formatName(format: string): string {
  return formatNames[format] ?? format.toUpperCase();
}

/** The name of a result's files, less the ending: the job's main input, the job, and a later round's number. */
export function stemOf(anchor: string, input: FormDataEntryValue | null, { result }: Outcome): string {
  const name = typeof input === "string" ? input.split(/[?#]/)[0] : splitNamed(input?.name ?? "").path;
  const { design, rotation } = result.details as {
    design?: { rounds?: unknown[] };
    rotation?: { round: number };
  };
  const round = design?.rounds?.length ?? rotation?.round ?? 1;
  return [fileNameOf(name).replace(/\.[^.]*$/, ""), anchor, round > 1 && round].filter(Boolean).join("-");
}

/** Whether the rows can be put on a map. `shapes` is the job's own source of them: its map, or its table. */
export async function hasLayer({ result }: Outcome, body: FormData, shapes?: string): Promise<boolean> {
  if (shapes === "raster") return true;
  if (shapes) return (await Promise.all(body.getAll(shapes).map(isLayer))).includes(true);
  const hasPlaces = result.rows.some(({ area, zone }) => typeof (area ?? zone) === "string");
  return hasPlaces && (body.has("areas") || body.has("zones"));
}

export function download(file: File): void {
  const href = URL.createObjectURL(file);
  element("a", { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
