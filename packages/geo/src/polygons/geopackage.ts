/** The feature tables of a GeoPackage (OGC GeoPackage Encoding Standard 1.3). */
import { AreaframeError, fileNameOf, quote, type Source } from "@areaframe/base";
import { type Attributes, recordMaker } from "./attributes.ts";
import { PolygonBuilder } from "./builder.ts";
import { chooseLayer, damaged } from "./files.ts";
import type { LayerOptions, RawLayer } from "./layer.ts";
import { checkFeatureCount } from "./limits.ts";
import { SqliteFile, type SqlValue } from "./sqlite.ts";
import { WkbReader } from "./wkb.ts";

/** The bytes of a geometry's envelope, by bits 1 to 3 of its flags. */
const envelopeSizes = [0, 32, 48, 48, 64];

function rowsOf(database: SqliteFile, name: string): Map<string, SqlValue>[] {
  const table = database.table(name);
  const rows: Map<string, SqlValue>[] = [];
  if (!table?.isStored) return rows;
  const columns = table.columns.map((column) => column.toLowerCase());
  table.scan((row) => rows.push(new Map(columns.map((column, i) => [column, row[i]]))));
  return rows;
}

function statedCrs(database: SqliteFile, id: SqlValue | undefined): string[] {
  // These two stand for an undefined system.
  if (id === 0 || id === -1) return [];
  const system = rowsOf(database, "gpkg_spatial_ref_sys").find((row) => row.get("srs_id") === id);
  const authority = String(system?.get("organization"));
  const code = /^(EPSG|ESRI)$/i.test(authority) && `${authority}:${system?.get("organization_coordsys_id")}`;
  return [code, system?.get("definition"), system?.get("definition_12_063")].filter(
    (text): text is string => typeof text === "string" && !/^(undefined|)$|"Undefined/i.test(text),
  );
}

function addGeometry(blob: SqlValue, reader: WkbReader, builder: PolygonBuilder): void {
  if (blob === null) return;
  const broken = (): Error => builder.fault("has a damaged geometry. Copy or export the file again.");
  if (!(blob instanceof Uint8Array) || blob[0] !== 0x47 || blob[1] !== 0x50) throw broken();
  const envelope = envelopeSizes[(blob[3] >> 1) & 7];
  if (envelope === undefined) throw broken();
  try {
    const kind = reader.read(blob, 8 + envelope);
    if (kind) throw builder.notPolygon(kind);
  } catch (error) {
    throw error instanceof RangeError ? broken() : error;
  }
}

type LayerTable = NonNullable<ReturnType<SqliteFile["table"]>>;

function layerTable(database: SqliteFile, name: string, layer: string, options: LayerOptions): LayerTable {
  const table = database.table(layer);
  if (!table) throw damaged(name, `the layer ${quote(layer)} has no table`);
  // A query can run for ever without giving a row, and sql.js cannot interrupt it. A host that sets limits runs none.
  if (!table.isStored && (options.maxFeatures ?? options.maxUnpackedBytes) !== undefined) {
    const message = `The layer ${quote(layer)} of ${name} is a view or has computed columns, which are not run here. Copy it with: ogr2ogr out.gpkg FILE LAYER`;
    throw new AreaframeError("input", message, { file: name });
  }
  return table;
}

/** Makes a row's record of every column but the geometry. */
function attributesMaker(columns: readonly string[], geometry: number): (row: SqlValue[]) => Attributes {
  const indices = [...columns.keys()].filter((index) => index !== geometry);
  const makeRecord = recordMaker(indices.map((index) => columns[index]));
  const plain = (value: SqlValue): Attributes[string] => (value instanceof Uint8Array ? null : value);
  return (row) => makeRecord((column) => plain(row[indices[column]]));
}

function readFeatures(database: SqliteFile, source: Source, options: LayerOptions): RawLayer {
  const { name } = source;
  const entries = rowsOf(database, "gpkg_geometry_columns");
  const hasPoints = entries.some((entry) => /POINT/i.test(String(entry.get("geometry_type_name"))));
  const wanted = options.holdsPoints && hasPoints ? /POINT/i : /POLYGON|SURFACE|GEOM/i;
  const layers = entries.map((entry) => ({
    name: String(entry.get("table_name")),
    isWanted: wanted.test(String(entry.get("geometry_type_name"))),
  }));
  const chosen = chooseLayer(name, layers, options);
  const layer = layers[chosen].name;
  const table = layerTable(database, name, layer, options);
  const { columns } = table;
  const geometryName = String(entries[chosen].get("column_name")).toLowerCase();
  const geometry = columns.findIndex((column) => column.toLowerCase() === geometryName);
  if (geometry < 0) throw damaged(name, `the layer ${quote(layer)} has no geometry column`);

  const builder = new PolygonBuilder(name, options, source.size / 8);
  const reader = new WkbReader(builder);
  const records: Attributes[] = [];
  const attributesOf = attributesMaker(columns, geometry);
  table.scan((row) => {
    addGeometry(row[geometry], reader, builder);
    builder.endFeature();
    records.push(attributesOf(row));
  });
  return {
    name,
    polygons: builder.finish(),
    records,
    statedCrs: statedCrs(database, entries[chosen].get("srs_id")),
  };
}

function readRecords(database: SqliteFile, file: string, options: LayerOptions): Attributes[] {
  const geometryNames = new Map(
    rowsOf(database, "gpkg_geometry_columns").map((entry) => [
      String(entry.get("table_name")),
      String(entry.get("column_name")).toLowerCase(),
    ]),
  );
  // QGIS keeps its styles in a table of attributes.
  const plainTables = rowsOf(database, "gpkg_contents")
    .filter((entry) => entry.get("data_type") === "attributes" && entry.get("table_name") !== "layer_styles")
    .map((entry) => String(entry.get("table_name")));
  const layers = [...new Set([...geometryNames.keys(), ...plainTables])].map((name) => ({
    name,
    isWanted: false,
  }));
  const layer = layers[chooseLayer(file, layers, options)].name;
  const table = layerTable(database, file, layer, options);
  const geometry = table.columns.findIndex((column) => column.toLowerCase() === geometryNames.get(layer));
  const attributesOf = attributesMaker(table.columns, geometry);
  const records: Attributes[] = [];
  table.scan((row) => checkFeatureCount(file, records.push(attributesOf(row)), options));
  return records;
}

function withDatabase<Value>(source: Source, use: (database: SqliteFile) => Value): Promise<Value> {
  const file = source.name;
  // SQLite keeps the latest edits in a log beside the file until the last program closes it.
  const log = source.sibling(`${fileNameOf(file)}-wal`);
  if (log && log.size > 0) {
    const message = `${file} has edits in ${log.name} that are not yet in the file itself. Close the program that has it open, such as QGIS, or open and close it once.`;
    throw new AreaframeError("input", message, { file });
  }
  // A journal that was never cleared holds what the file had before an edit that is not finished.
  const journal = source.sibling(`${fileNameOf(file)}-journal`);
  if (journal?.read(0, 8).some((byte) => byte !== 0)) {
    const message = `${file} is in the middle of an edit, which ${journal.name} undoes. Close the program that has it open, such as QGIS, or open and close it once.`;
    throw new AreaframeError("input", message, { file });
  }
  return SqliteFile.read(source, use);
}

export function readGeoPackage(source: Source, options: LayerOptions): Promise<RawLayer> {
  return withDatabase(source, (database) => readFeatures(database, source, options));
}

/** The attributes of a layer with any geometry, or with none. */
export function readGeoPackageAttributes(source: Source, options: LayerOptions): Promise<Attributes[]> {
  return withDatabase(source, (database) => readRecords(database, source.name, options));
}
