import { AreaframeError, flagOf, type Outline, quote } from "@areaframe/base";
import type { Crs } from "@areaframe/geo/crs";
import {
  checkShapes,
  layerFromGeoJson,
  type PolygonSet,
  readLayer,
  simplifiedOutlines,
} from "@areaframe/geo/polygons";
import { type Labels, type Table, tableFromRecords } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { warnOfMergedZones } from "./merged-zones.ts";

/** A layer of polygons whose features are grouped into zones by an identifier. */
export interface Zones {
  /** What messages call it: the file, or the option that held GeoJSON. */
  name: string;
  polygons: PolygonSet;
  crs: Crs;
  /** The attributes, a row for each feature. */
  table: Table;
  /** The zone of each feature. Several features may share one. */
  ids: Labels;
}

function identify(table: Table, count: number, idField: string | undefined): Labels {
  if (idField === undefined) {
    const codes = Int32Array.from({ length: count }, (_, feature) => feature);
    return { names: Array.from(codes, (feature) => String(feature + 1)), codes };
  }
  const ids = table.optionalLabels(idField);
  const row = ids.codes.indexOf(-1) + 1;
  if (row === 0) return ids;
  const message = `${table.name}, feature ${row} has no value for ${quote(idField)}. Fill it in, or choose another field.`;
  throw new AreaframeError("input", message, { file: table.name, row, column: idField });
}

/**
 * Reads the polygons of an input option such as "zones", as its companions from `zoneOptions` say.
 * Without `idField`, features are numbered from 1. The field "id" also finds a GeoJSON feature's own id.
 */
export async function readZones(context: JobContext, option: string, idField?: string): Promise<Zones> {
  const given = context.option(option);
  if (given === undefined) throw new AreaframeError("usage", `${flagOf(option)} is needed.`, { option });
  const options = {
    option,
    warn: context.warn,
    crs: context.option<string>(`${option}Crs`),
    layer: context.option<string>(`${option}Layer`),
    encoding: context.readOptions.encoding,
    maxFeatures: context.limits.rows,
    maxUnpackedBytes: context.limits.unpackedBytes,
  };
  const sources = context.sources(option);
  const layer = sources.length
    ? await readLayer(sources, options)
    : await layerFromGeoJson(option, given, options);
  const { name, polygons, crs, records } = layer;
  const table = tableFromRecords(name, records, {
    ...context.readOptions,
    rowNoun: "feature",
  });
  const ids = identify(table, records.length, idField);
  const describe = (feature: number): string =>
    `feature ${feature + 1}${idField === undefined ? "" : ` (${quote(ids.names[ids.codes[feature]])})`}`;
  checkShapes(layer, describe, context.warn);
  const zones = { name, polygons, crs, table, ids };
  // Strata and segments are often drawn in many parts, each with a number of its own.
  if (option === "areas" || option === "zones")
    warnOfMergedZones(zones, records, option === "areas" ? "areaId" : "zoneId", context.warn);
  return zones;
}

/** The zones as small outlines in longitude and latitude, for the map in a report. */
export function zoneOutlines(zones: Zones): Promise<Outline[]> {
  return simplifiedOutlines(zones);
}
