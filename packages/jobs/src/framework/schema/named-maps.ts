/** An option of several maps, each under a name: `NAME=MAP`, or `NAME=MAP#BAND`. An upload has that as its file's name. */
import { groupBy, type InputFile } from "@areaframe/base";
import * as z from "zod";
import { type FieldTraits, fieldTraits, isInputFile, type RasterInput, raster } from "./fields.ts";
import { joinNamed, splitNamed } from "./named-paths.ts";

type Item = string | InputFile;
export type NamedMaps = Item | readonly Item[] | Readonly<Record<string, RasterInput>>;

/** The path that one value of an input option holds. */
export function pathIn({ isNamed }: Pick<FieldTraits, "isNamed">, value: string): string {
  return isNamed ? splitNamed(value).path : value;
}

/** The paths that an input option names. */
export function pathsIn(field: Pick<FieldTraits, "isNamed">, value: unknown): string[] {
  const items = field.isNamed ? namedItems(value) : [value].flat();
  return items.flatMap((item) => (typeof item === "string" ? pathIn(field, item) : []));
}

/** An object becomes the items that a command line gives, so that the recorded option runs again as it stands. */
export function namedItems(value: unknown): unknown[] {
  if (typeof value !== "object" || value === null || Array.isArray(value) || isInputFile(value))
    return [value].flat();
  return Object.entries(value).flatMap(([name, map]) =>
    [map].flat().map((item) => {
      if (/[=/\\]/.test(name)) return undefined;
      if (isInputFile(item)) return { name: `${name}=${item.name}`, bytes: item.bytes };
      return typeof item === "string" ? `${name}=${item}` : item;
    }),
  );
}

/** A result knows its inputs by name, so different uploads that share one are each put in a folder of their layer's. */
function toldApart(items: unknown[]): unknown[] {
  if (!items.every(isInputFile)) return items;
  const byPath = groupBy(items, ({ name }) => splitNamed(name).path);
  return items.map((item) => {
    const { name, path, band } = splitNamed(item.name);
    const isShared = name !== undefined && byPath.get(path)?.some(({ bytes }) => bytes !== item.bytes);
    return isShared ? { name: joinNamed({ name, path: `${name}/${path}`, band }), bytes: item.bytes } : item;
  });
}

export function namedMaps(description: string): z.ZodType<string[] | InputFile[], NamedMaps> {
  const maps = raster(description);
  const schema = z.preprocess((value) => toldApart(namedItems(value)), maps) as unknown as z.ZodType<
    string[] | InputFile[],
    NamedMaps
  >;
  fieldTraits.set(schema, {
    ...(fieldTraits.get(maps) as FieldTraits),
    placeholder: "NAME=MAP",
    isNamed: true,
  });
  return schema;
}
