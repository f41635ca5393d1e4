import { AreaframeError, countOf, flagOf, type Outline, quote, type Warn } from "@areaframe/base";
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
import { selectFeatures } from "./select-features.ts";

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

/** Zones without their attributes, which a count does not need. */
export type BareZones = Omit<Zones, "table">;

function identify(table: Table, count: number, idField: string | undefined, mayDrop?: boolean): Labels {
  if (idField === undefined) {
    const codes = Int32Array.from({ length: count }, (_, feature) => feature);
    return { names: Array.from(codes, (feature) => String(feature + 1)), codes };
  }
  const ids = table.featureNames(idField);
  const row = ids.codes.indexOf(-1) + 1;
  if (row === 0 || (mayDrop && ids.names.length > 0)) return ids;
  const orDrop = mayDrop === false ? ", leave such features out with --drop-missing" : "";
  const message = `${table.name}, feature ${row} has no value for ${quote(idField)}. Fill it in${orDrop}, or choose another field.`;
  throw new AreaframeError("input", message, { file: table.name, row, column: idField });
}

/** Leaves out the features that have no id. */
function withoutNameless(zones: Zones, warn: Warn): Zones {
  const { name, polygons, table, ids } = zones;
  const kept = Array.from(ids.codes.keys()).filter((feature) => ids.codes[feature] >= 0);
  const dropped = countOf(ids.codes.length - kept.length, "feature");
  warn("rows-dropped", `${name}: dropped ${dropped} with no id, from feature ${ids.codes.indexOf(-1) + 1}.`);
  return {
    ...zones,
    polygons: selectFeatures(polygons, kept),
    table: table.select(kept),
    ids: { names: ids.names, codes: ids.codes.filter((code) => code >= 0) },
  };
}

/**
 * Reads the polygons of an input option such as "zones", as its companions from `zoneOptions` say.
 * Without `idField`, features are numbered from 1. The field "id" also finds a GeoJSON feature's own id.
 * `areSeparate` zones make up no region, whose total would fall, so `--drop-missing` may leave out those with no id.
 */
export async function readZones(
  context: JobContext,
  option: string,
  idField?: string,
  areSeparate = false,
): Promise<Zones> {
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
  const mayDrop = areSeparate ? context.option<boolean>("dropMissing") : undefined;
  const ids = identify(table, records.length, idField, mayDrop);
  const describe = (feature: number): string =>
    `feature ${feature + 1}${idField === undefined || ids.codes[feature] < 0 ? "" : ` (${quote(ids.names[ids.codes[feature]])})`}`;
  checkShapes(layer, describe, context.warn);
  const all = { name, polygons, crs, table, ids };
  const zones = ids.codes.includes(-1) ? withoutNameless(all, context.warn) : all;
  // Strata and segments are often drawn in many parts, each with a number of its own.
  if (option === "areas" || option === "zones")
    warnOfMergedZones(
      zones,
      zones === all ? records : records.filter((_, feature) => ids.codes[feature] >= 0),
      option === "areas" ? "areaId" : "zoneId",
      context.warn,
    );
  return zones;
}

/** The zones as small outlines in longitude and latitude, for the map in a report. */
export async function zoneOutlines(zones: Zones, context: JobContext): Promise<Outline[]> {
  return context.skipsOutlines ? [] : simplifiedOutlines(zones);
}

/** All the polygons as one zone, so that ground which several of them hold counts once. */
export function united(zones: Zones): Zones {
  return { ...zones, ids: { names: ["all"], codes: new Int32Array(zones.ids.codes.length) } };
}
