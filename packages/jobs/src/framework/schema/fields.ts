/** The kinds of option that a job's schema is built from. Every front end knows how to ask for each kind. */
import type { InputFile } from "@areaframe/base";
import * as z from "zod";

/** A path, where the host reads files; a file in memory; or one with its sidecars, such as .shp, .dbf and .prj. */
export type FileInput = string | InputFile | readonly InputFile[];
export type TableInput = FileInput | readonly object[];
/** A file, or GeoJSON as an object. */
export type PolygonsInput = FileInput | { type: string };
/** One GeoTIFF, or several tiles of one map. A path may be a wildcard. */
export type RasterInput = FileInput | readonly string[];

/** A result that was saved as JSON, or the object itself. */
export type ResultInput = string | InputFile | { job: string };

export type InputKind = "table" | "polygons" | "raster" | "result" | "files";
export type FieldKind = InputKind | "column" | "text" | "number" | "integer" | "boolean" | "choice";

export interface FieldTraits {
  kind: FieldKind;
  description: string;
  /** Stands for the value in `--help`. */
  placeholder: string;
  /** Whether it takes several values. */
  multiple?: boolean;
  /** Whether each file has a name before it, as `pathIn` knows. */
  isNamed?: boolean;
  /** Whether each of several values is a line of text, in which commas stay. */
  isLines?: boolean;
  choices?: readonly string[];
  /** For a column: the input options that may hold it, the likeliest first. */
  of?: readonly string[];
}

/** The traits of each schema made here. Add `.optional()` or `.default()` to one, but put other checks in `base`. */
export const fieldTraits = new WeakMap<z.ZodType, FieldTraits>();

function field<Schema extends z.ZodType>(schema: Schema, traits: FieldTraits): Schema {
  fieldTraits.set(schema, traits);
  return schema;
}

export function isInputFile(value: unknown): value is InputFile {
  const file = value as Partial<InputFile> | null;
  return typeof file?.name === "string" && file.bytes instanceof Uint8Array;
}

function input<Value>(kind: InputKind, description: string, expected: string): z.ZodType<Value, Value> {
  const multiple = kind === "raster" || kind === "files";
  const accepts = (value: unknown): boolean => {
    if (isInputFile(value) || (typeof value === "string" && value !== "")) return true;
    if (!Array.isArray(value))
      return (kind === "polygons" || kind === "result") && typeof value === "object" && value !== null;
    if (kind === "table") return true;
    const arePaths = multiple && value.every((item) => typeof item === "string");
    return value.length > 0 && (arePaths || value.every(isInputFile));
  };
  const traits = { kind, description, placeholder: "FILE", multiple };
  return field(z.custom<Value>(accepts, `expected ${expected}`), traits);
}

export function table(description: string): z.ZodType<TableInput, TableInput> {
  return input("table", description, "a file or an array of records");
}

export function polygons(description: string): z.ZodType<PolygonsInput, PolygonsInput> {
  return input("polygons", description, "a file or a GeoJSON object");
}

export function raster(description: string): z.ZodType<RasterInput, RasterInput> {
  return input("raster", description, "one or more GeoTIFF files");
}

/** Read it with `readSavedResult`. */
export function result(description: string): z.ZodType<ResultInput, ResultInput> {
  return input("result", description, "a saved result, as a file or as the object itself");
}

/** Files of any kind. */
export function files(description: string): z.ZodType<RasterInput, RasterInput> {
  return input("files", description, "one or more files");
}

/** The name of a column or attribute of the input option `of`. */
export function column(of: string | string[], description: string): z.ZodString {
  return field(z.string().min(1), { kind: "column", description, placeholder: "COL", of: [of].flat() });
}

type List<Item> = z.ZodType<Item[], Item | readonly Item[]>;

function several<Item>(item: z.ZodType<Item>, traits: FieldTraits): List<Item> {
  const list = z.preprocess((value) => [value].flat(), z.array(item).min(1));
  return field(list as unknown as List<Item>, { ...traits, multiple: true });
}

export function columns(of: string | string[], description: string): List<string> {
  return several(z.string().min(1), { kind: "column", description, placeholder: "COLS", of: [of].flat() });
}

export function text(
  placeholder: string,
  description: string,
  base: z.ZodString = z.string().min(1),
): z.ZodString {
  return field(base, { kind: "text", description, placeholder });
}

/** Texts that may hold commas: the flag is repeated, or one text has a line for each. */
export function texts(placeholder: string, description: string): List<string> {
  return several(z.string().min(1), { kind: "text", description, placeholder, isLines: true });
}

/** Text with a grammar of its own, which programs may also give as the other shapes that `base` accepts. */
export function expression<Schema extends z.ZodType>(
  placeholder: string,
  description: string,
  base: Schema,
): Schema {
  return field(base, { kind: "text", description, placeholder });
}

export function number(
  placeholder: string,
  description: string,
  base: z.ZodNumber = z.number(),
): z.ZodNumber {
  return field(base, { kind: "number", description, placeholder });
}

export function numbers<Item = number>(
  placeholder: string,
  description: string,
  item = z.number() as unknown as z.ZodType<Item>,
): List<Item> {
  return several(item, { kind: "number", description, placeholder });
}

export function integer(description: string, min = 1, max = Number.MAX_SAFE_INTEGER): z.ZodNumber {
  return field(z.number().int().min(min).max(max), { kind: "integer", description, placeholder: "N" });
}

/** A switch, off unless given. */
export function toggle(description: string): z.ZodDefault<z.ZodBoolean> {
  return field(z.boolean(), { kind: "boolean", description, placeholder: "" }).default(false);
}

export function choice<const Name extends string>(
  names: readonly Name[],
  description: string,
): z.ZodType<Name, Name> {
  const schema = z.enum(names) as unknown as z.ZodType<Name, Name>;
  return field(schema, { kind: "choice", description, placeholder: "NAME", choices: names });
}

export function choices<const Name extends string>(names: readonly Name[], description: string): List<Name> {
  const item = z.enum(names) as unknown as z.ZodType<Name>;
  return several(item, { kind: "choice", description, placeholder: "NAMES", choices: names });
}
