/** Reads the sample's files as rows, each of which is one label of a point. */
import { AreaframeError } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { isIdName } from "../shared/ignored-design.ts";
import type { PointTable } from "../shared/point-layer.ts";
import type { LabelRow, SampleFile } from "./label-rows.ts";
import type { EstimateOptions } from "./options.ts";
import { answerColumns, answersOfPlots, columnLike, exportColumns, formPlots } from "./plot-exports.ts";
import { type PlaceUse, readPlaced } from "./read-places.ts";

export function textsIn(table: Table, column: string | undefined): (string | undefined)[] {
  if (column === undefined) return [];
  const { names, codes } = table.optionalLabels(column);
  return Array.from(codes, (code) => names[code]);
}

/** The column that names each point. One that repeats comes before one that only numbers the rows. */
function idColumnOf(
  table: Table,
  findsPoints: boolean,
  options: EstimateOptions,
): Pick<SampleFile, "idColumn" | "isIdGuessed"> {
  const { plot } = exportColumns(table);
  const hasDesign = options.design !== undefined;
  // Every project gives the plots new ids, beside any that were uploaded.
  const kept = plot && !hasDesign ? columnLike(table, /^pl_(point|plot_?id)$/i) : undefined;
  const usual = hasDesign
    ? (columnLike(table, /^(pl_)?(point|plot_?id)$/i) ?? columnLike(table, /^(id|point_?id|plot)$/i))
    : findsPoints
      ? columnLike(table, /^(point|plotid)$/i)
      : undefined;
  const idColumn = options.point ?? (kept && table.texts(kept).every(Boolean) ? kept : plot) ?? usual;
  if (idColumn !== undefined || hasDesign) return { idColumn };
  const named = table.columnNames.filter((name) => isIdName(name) && table.texts(name).some(Boolean));
  const repeats = (name: string): boolean => new Set(table.texts(name)).size < table.rowCount;
  return { idColumn: named.find(repeats) ?? named[0], isIdGuessed: true };
}

async function readFile(
  { table, x, y, crs, heights, pair }: Partial<PointTable> & { table: Table },
  findsPoints: boolean,
  options: EstimateOptions,
  context: JobContext,
): Promise<SampleFile> {
  if (table.rowCount === 0)
    throw new AreaframeError("input", `${table.name} has no points.`, { file: table.name });
  const { plot, part, flagged } = exportColumns(table);
  const hasDesign = options.design !== undefined;
  const { idColumn, isIdGuessed } = idColumnOf(table, findsPoints, options);
  const design = [options.map, options.stratum, options.point].filter((column) => column !== undefined);
  const percentages = answerColumns(table, options.reference);
  // An export lists the plots that nobody could label, and a second interpreter may have done so. A design names them.
  const needed = plot || hasDesign || percentages.length ? design : [...design, options.reference];
  if (options.dropMissing) table.withoutMissing(needed, context.warn);
  else for (const column of needed) table.labels(column);
  const isDrawn = columnLike(table, /^(pl_)?stratum$/i) && columnLike(table, /^(point|plot_?id)$/i);
  const weightColumn = isDrawn && columnLike(table, /^(pl_)?weight$/i);
  const [parts, maps, strata, weights] = [part, options.map, options.stratum, weightColumn].map((column) =>
    textsIn(table, column),
  );
  const ids =
    isIdGuessed && idColumn ? table.texts(idColumn).map((id) => id || undefined) : textsIn(table, idColumn);
  const flags = flagged ? table.flags(flagged, true) : [];
  const answers = percentages.length
    ? answersOfPlots(table, options.reference, (steps) => context.spend(steps, "Give fewer plots."))
    : textsIn(table, options.reference).map((label) => [label]);
  const rows = answers
    .flatMap((labels, row) =>
      labels.map(
        (label, sample): LabelRow => ({
          row,
          id:
            ids[row] ??
            (labels.length > 1 ? `${table.name}, ${table.rowNoun} ${table.rowNumber(row)}` : undefined),
          part: percentages.length ? String(sample) : parts[row],
          label: flags[row] ? undefined : label,
          map: maps[row],
          stratum: strata[row],
          weight: Number(weights[row]?.replace(",", ".")) || undefined,
          x: x?.[row] ?? Number.NaN,
          y: y?.[row] ?? Number.NaN,
        }),
      ),
    )
    .filter(
      ({ row, map, stratum }) =>
        (!options.map || map) && (!options.stratum || stratum) && (!options.point || ids[row]),
    );
  // Without places, a guessed id may still turn out to be unused.
  const used = [
    ...design,
    options.reference,
    ...percentages,
    ...(pair ?? []),
    isIdGuessed && !x ? undefined : idColumn,
  ];
  const file = {
    table,
    rows,
    crs,
    heights,
    isExport: Boolean(plot) || percentages.length > 0,
    idColumn,
    isIdGuessed,
    used,
  };
  return plot && part ? formPlots(file, !hasDesign) : file;
}

export async function readRows(
  options: EstimateOptions,
  context: JobContext,
  places: PlaceUse,
): Promise<SampleFile[]> {
  const tables = await readPlaced(options, context, places);
  const files: SampleFile[] = [];
  for (const placed of tables)
    files.push(await readFile(placed, places === "needed" || tables.length > 1, options, context));
  return files;
}

/** "1205", or for a point that has no identifier "row 7". */
export function nameOfRow({ table }: SampleFile, { id, row }: LabelRow): string {
  return id ?? `${table.rowNoun} ${table.rowNumber(row)}`;
}

/** The files as one name, for messages. */
export function nameOfFiles(files: readonly SampleFile[]): string {
  const [{ table }] = files;
  return files.length > 1 ? `The sample of ${files.length} files` : table.name;
}
