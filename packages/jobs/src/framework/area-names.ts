/** `--area-name`: a job that has the option gets the names in its rows, warnings and errors, and needs no code for it. */

import {
  AreaframeError,
  listOf,
  printable,
  quote,
  type Result,
  suggestNames,
  type Warning,
} from "@areaframe/base";
import type { Labels, Table } from "@areaframe/tables";
import type { JobContext, Warned } from "./context.ts";
import type { AreaNamer } from "./job.ts";

/** The options that name a column of areas. */
const areaOptions = ["area", "areaId", "frameArea"];

/** An input with each row's area. */
interface AreaList {
  table: Table;
  areas: Labels;
  isLayer?: boolean;
}

/** The inputs that list areas, those that are likeliest to list them all first. */
async function* areaLists(context: JobContext): AsyncGenerator<AreaList> {
  const [area, areaId, frameArea] = areaOptions.map((name) => context.option<string>(name));
  if (context.option("areas") !== undefined) {
    const { readZones } = await import("../shared/zones.ts");
    const { table, ids } = await readZones(context, "areas", areaId ?? area);
    yield { table, areas: ids, isLayer: true };
  }
  if (area === undefined) return;
  // The jobs frame and count write their areas as "area" and "zone".
  const columns = {
    frame: frameArea ? [frameArea] : [area, "area", "zone"],
    sample: [area],
    population: [area],
  };
  for (const [option, candidates] of Object.entries(columns)) {
    if (context.option(option) === undefined) continue;
    const table = await context.table(option);
    const column = candidates.find((name) => table.has(name));
    if (column === undefined && option === "frame") continue;
    yield { table, areas: table.optionalLabels(column ?? area) };
  }
}

/** Each area's name, where a row gives it one. */
function namesIn({ table, areas, isLayer }: AreaList, column: string): (string | undefined)[] {
  const { names, codes } = isLayer ? table.featureNames(column) : table.optionalLabels(column);
  const found = new Array<string | undefined>(areas.names.length);
  areas.codes.forEach((area, row) => {
    if (area < 0 || codes[row] < 0) return;
    found[area] ??= names[codes[row]];
    if (found[area] === names[codes[row]]) return;
    const problem = `gives area ${quote(areas.names[area])} a second name, after ${quote(found[area])}. Give each area one.`;
    throw table.error(row, column, problem);
  });
  return found;
}

/** Reads the names from the first input that has the column. */
async function readAreaNames(column: string, context: JobContext): Promise<AreaNamer> {
  const { joinIdentifiers } = await import("@areaframe/tables");
  const searched: Table[] = [];
  for await (const list of areaLists(context)) {
    searched.push(list.table);
    if (!list.table.has(column)) continue;
    const [file, found] = [list.table.name, namesIn(list, column)];
    return (areas, warn = context.warn) => {
      const listed = { file, names: list.areas.names };
      const { indices } = joinIdentifiers({ file: "the result", names: areas }, listed, warn);
      const unnamed = areas.filter((_, k) => found[indices[k]] === undefined);
      if (unnamed.length) {
        const message = `${file} has no ${quote(column)} for ${listOf(unnamed)}. An area with no name is shown by its identifier.`;
        warn("area-unnamed", message);
      }
      return new Map(
        areas.flatMap((area, k) => {
          const name = found[indices[k]];
          return name === undefined ? [] : [[area, name] as const];
        }),
      );
    };
  }
  const files = searched.map(({ name }) => name).join(" or ");
  const known = [...new Set(searched.flatMap(({ columnNames }) => columnNames))];
  const message = `--area-name ${quote(column)} is not a column of ${files}. ${suggestNames(column, known)}`;
  throw new AreaframeError("input", message, { option: "areaName", column });
}

/** With `--area-name`: what finds the areas' names. */
export async function areaNamerOf(context: JobContext): Promise<AreaNamer | undefined> {
  const column = context.option<string>("areaName");
  return column === undefined ? undefined : readAreaNames(column, context);
}

/** A pool of areas is in no input, and needs no name. */
export function namesOfAreas(rows: Result["rows"], namer: AreaNamer): Map<string, string> {
  const single = rows.filter(({ flags }) => !(Array.isArray(flags) && flags.includes("pooled")));
  return namer([...new Set(single.flatMap(({ area }) => (typeof area === "string" ? area : [])))]);
}

/** The rows with `areaName` after `area`. It is null for a district, the region and an area with no name. */
export function withAreaNames(rows: Result["rows"], names: ReadonlyMap<string, string>): Result["rows"] {
  return rows.map((row) => {
    const entries = Object.entries(row);
    const place = entries.findIndex(([key]) => key === "area") + 1;
    return Object.fromEntries(
      entries.toSpliced(place, 0, ["areaName", names.get(row.area as string) ?? null]),
    );
  });
}

/** Follows each of these areas with its name, wherever the message quotes it. */
function withNames(message: string, areas: readonly string[] = [], namer?: AreaNamer): string {
  if (!namer || areas.length === 0) return message;
  const names = namer([...new Set(areas)], () => {});
  const nameOf = new Map(Array.from(names, ([area, name]) => [quote(area), name]));
  // Strata, districts and classes are often numbered as the areas are.
  return message.replace(/(?:(?:stratum|district|class|segment) )?"[^"]*"/g, (quoted) => {
    const name = nameOf.get(quoted);
    return name ? `${quoted} (${printable(name)})` : quoted;
  });
}

export function namedWarnings(warnings: Warned[], namer?: AreaNamer): Warning[] {
  return warnings.map(({ code, message, areas }) => ({ code, message: withNames(message, areas, namer) }));
}

/** An error in a cell of a column of areas quotes that area, and need not say so. */
export function namedError<Thrown>(error: Thrown, context: JobContext, namer?: AreaNamer): Thrown {
  if (!(error instanceof AreaframeError)) return error;
  const { column, value } = error.place;
  const isArea = column !== undefined && areaOptions.some((option) => context.option(option) === column);
  error.message = withNames(error.message, error.areas ?? (isArea && value ? [value] : []), namer);
  return error;
}
