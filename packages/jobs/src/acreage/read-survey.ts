/** The segments and strata: as polygons of any origin, or as a saved frame and a draw from it. */

import { AreaframeError, flagOf, printable, shownAddress } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { refuseOptions, usageError } from "../framework/usage.ts";
import { isAreaFrame } from "../shared/area-frame.ts";
import { weightColumnOf } from "../shared/response-rate.ts";
import { readZones, type Zones } from "../shared/zones.ts";
import { checkPolygons, matchSegments } from "./drawn-segments.ts";
import { stratumColumnOf } from "./drawn-strata.ts";
import type { AcreageOptions } from "./options.ts";
import { type SavedFrame, savedFrame } from "./saved-frame.ts";

export interface SurveyLayers {
  segments: Zones;
  strata?: Zones;
  /** Set where the segments were drawn from the frame that `--strata` is. */
  frame?: SavedFrame;
}

type Sample = { table: Table; layer?: Zones };

const tableEnding = /\.(csv|tsv|txt|xls[xm]|parquet|jsonl|ndjson)(#[^/\\]*)?$/i;

async function readSample(options: AcreageOptions, context: JobContext): Promise<Sample> {
  const { segments } = options;
  if (segments === undefined) return { table: await context.table("observations") };
  const name =
    typeof segments === "string" ? shownAddress(segments) : (context.sources("segments")[0]?.name ?? "");
  if (tableEnding.test(name)) return { table: await context.table("segments") };
  // A field device may have redrawn the shapes of a drawn sample, whose frame has them anyway.
  const drawn = /\.km[lz]$/i.test(name) ? await context.table("segments") : undefined;
  if (drawn?.has("segment") && options.strata !== undefined && (isAreaFrame(drawn) || weightColumnOf(drawn)))
    return { table: drawn };
  const layer = await readZones(context, "segments", options.segmentId);
  return { table: layer.table, layer };
}

function isDrawn({ table, layer }: Sample): boolean {
  return !layer || isAreaFrame(table) || (table.has("segment") && weightColumnOf(table) !== undefined);
}

function needs(option: string, other: string, problem: string): AreaframeError {
  return new AreaframeError("usage", `${flagOf(option)} needs ${flagOf(other)}${problem}`, { option: other });
}

/** Segments that bring their own polygons, and whose design is what the options say. */
function asPolygons(
  { table, layer }: Sample,
  strata: Zones | undefined,
  options: AcreageOptions,
  context: JobContext,
): SurveyLayers {
  if (!layer) {
    const message = `${table.name} gives no polygons that are read here. Give --segments as GeoJSON, KML, a GeoPackage or a shapefile. If the sample was drawn from a frame, give that frame's GeoJSON as --strata.`;
    throw new AreaframeError("usage", message, { option: "segments" });
  }
  if (strata && options.stratumId === undefined)
    throw needs("strata", "stratumId", ", the field that names each stratum.");
  if (options.observations !== undefined && options.segmentId === undefined)
    throw needs("observations", "segmentId", ", the field that names each segment.");
  if (strata && isAreaFrame(strata.table)) {
    context.warn(
      "sample-not-from-frame",
      `${layer.name} lacks the columns of a draw from the frame ${strata.name}, which therefore gives only the strata's borders. Unless the segments were drawn at random within those very strata, the estimates are biased.`,
    );
  } else if (isAreaFrame(table) && weightColumnOf(table)) {
    context.warn(
      "frame-not-given",
      `${layer.name} was drawn from a frame, but its design was not used. Give that frame's GeoJSON as --strata.`,
    );
  }
  return { segments: layer, strata };
}

export async function readSurvey(
  areas: Zones,
  options: AcreageOptions,
  context: JobContext,
): Promise<SurveyLayers> {
  if (options.segments === undefined && options.observations === undefined)
    throw usageError(
      "segments",
      "is needed: the surveyed segments, as polygons or as the sheet that draw wrote.",
    );
  if (
    options.observationId !== undefined &&
    options.observations === undefined &&
    options.fields === undefined
  )
    throw needs("observationId", "observations", ".");
  const sample = await readSample(options, context);
  const strata =
    options.strata === undefined ? undefined : await readZones(context, "strata", options.stratumId);
  if (!(strata && isAreaFrame(strata.table) && isDrawn(sample)))
    return asPolygons(sample, strata, options, context);

  const reason = `with the frame ${printable(strata.name)}, which gives the design`;
  refuseOptions(
    options,
    ["frame", "segmentSize", ...(options.drawn === "by-size" ? ["drawn" as const] : [])],
    reason,
  );
  const idColumn =
    (options.segments === undefined && options.observationId) || options.segmentId || "segment";
  const { segments, features } = matchSegments(sample.table, idColumn, strata, context.warn);
  if (sample.layer) await checkPolygons(sample.layer, segments);
  const column = stratumColumnOf(sample.table, features, strata.table, options, context.warn);
  const stratified = column === undefined ? undefined : { ...strata, ids: strata.table.labels(column) };
  return { segments, strata: stratified, frame: savedFrame(strata, areas, stratified?.ids, context.warn) };
}
