import * as z from "zod";
import { type FieldTraits, fieldTraits, type TableInput, table } from "./fields.ts";

type Input = TableInput | { type: string };

export function isFeatureCollection(value: unknown): boolean {
  return (value as { type?: unknown } | undefined)?.type === "FeatureCollection";
}

/** A table whose rows may have polygons, so that a program may also give it as a GeoJSON object. */
export function tableOrLayer(description: string): z.ZodType<Input, Input> {
  const plain = table(description);
  const accepts = (value: unknown): boolean => isFeatureCollection(value) || plain.safeParse(value).success;
  const schema = z.custom<Input>(
    accepts,
    "expected a file, an array of records or a GeoJSON FeatureCollection",
  );
  fieldTraits.set(schema, fieldTraits.get(plain) as FieldTraits);
  return schema;
}
