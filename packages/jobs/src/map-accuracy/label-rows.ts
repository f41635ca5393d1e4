/** The sample's files as rows, each of which is one label of a point. */
import { type Crs, longitudeLatitude, metresInDegree } from "@areaframe/geo/crs";
import { inDegrees, type Points } from "@areaframe/geo/points";
import type { Table } from "@areaframe/tables";
import { roundingOf, type Sighting } from "../shared/point-identity.ts";

/** Later stages give copies that have what the rasters and the boundaries say of it, and classes for its labels. */
export type LabelRow = Readonly<{
  /** Its place in its table. */
  row: number;
  /** The point's identifier, and in an export the sample within that plot. */
  id?: string;
  part?: string;
  /** Absent where it is blank or flagged. */
  label?: string;
  /** With `--dates`: its labels before the last. With `--count`: the points that it stands for. */
  earlier?: readonly string[];
  count?: number;
  map?: string;
  stratum?: string;
  /** The hectares that `draw points` gave it. */
  weight?: number;
  /** Its coordinates, or its plot's centre. NaN where they are not known. */
  x: number;
  y: number;
  /** Where a plot's centre is only the mean of scattered samples: this one's own place, and how far they reach in metres. */
  scattered?: { x: number; y: number; reach: number };
  pixel?: [column: number, row: number];
  county?: number;
  /** Why it belongs to no stratum. */
  astray?: "outside" | "nodata" | "outside-areas";
}>;

export interface SampleFile {
  table: Table;
  readonly rows: readonly LabelRow[];
  /** Absent where there are no coordinates, or they are projected and no map needs their system. */
  crs?: Crs;
  /** Where the rows are polygons: how far each reaches from south to north. */
  heights?: Float64Array;
  /** Whether Collect Earth Online wrote it. */
  isExport: boolean;
  idColumn?: string;
  /** Whether that column was only guessed from a name such as "id". */
  isIdGuessed?: boolean;
  /** The columns that were read. */
  used: (string | undefined)[];
}

/** The files with some fields of each row changed. `place` counts the rows through all the files. */
export function withFields(
  files: readonly SampleFile[],
  fieldsOf: (row: LabelRow, place: number) => Partial<LabelRow>,
): SampleFile[] {
  let place = 0;
  return files.map((file) => ({
    ...file,
    rows: file.rows.map((row) => ({ ...row, ...fieldsOf(row, place++) })),
  }));
}

export function rowsIn(files: readonly SampleFile[]): LabelRow[] {
  return files.flatMap(({ rows }) => rows);
}

export function pointsOf(places: readonly { x: number; y: number }[], crs: Crs): Points {
  return { x: places.map(({ x }) => x), y: places.map(({ y }) => y), crs };
}

export interface RowSighting extends Sighting {
  source: SampleFile;
  row: LabelRow;
}

/** The rows of some files as the rule of identity takes them. */
export async function sightingsOf(files: readonly SampleFile[]): Promise<RowSighting[]> {
  const all: RowSighting[][] = [];
  const origin = files.flatMap(({ rows, crs }) => (crs ? [] : rows)).find(({ x }) => !Number.isNaN(x));
  for (const source of files) {
    const { rows, crs } = source;
    const [x, y] = [rows.map((row) => row.x), rows.map((row) => row.y)];
    const rounding = roundingOf(x, y, crs?.geographic ?? false);
    // Metres of an unknown system are laid on the equator, where distances hold.
    const flat = {
      x: x.map((east) => (east - (origin?.x ?? 0)) / metresInDegree),
      y: y.map((north) => (north - (origin?.y ?? 0)) / metresInDegree),
    };
    const degrees = await inDegrees(crs ? { x, y, crs } : { ...flat, crs: longitudeLatitude }, () => {});
    all.push(
      rows.map((row, i) => ({
        source,
        row,
        id: row.id,
        lon: degrees.x[i],
        lat: degrees.y[i],
        rounding: row.scattered?.reach ?? rounding[i],
      })),
    );
  }
  return all.flat();
}
