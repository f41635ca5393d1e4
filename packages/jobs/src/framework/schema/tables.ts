import type * as z from "zod";
import { type FieldTraits, fieldTraits, type TableInput, table } from "./fields.ts";

type TablesInput = TableInput | readonly string[];

/** A table that may come as several files. Read it with `JobContext.tables`. */
export function tables(description: string): z.ZodType<TablesInput, TablesInput> {
  const schema = table(description);
  fieldTraits.set(schema, { ...(fieldTraits.get(schema) as FieldTraits), multiple: true });
  return schema as z.ZodType<TablesInput, TablesInput>;
}
