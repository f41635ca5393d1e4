import { flagOf } from "@areaframe/base";
import type * as z from "zod";
import type { Job } from "../job.ts";
import { type FieldTraits, fieldTraits } from "./fields.ts";

/** One option of a job, as a front end needs it: for a flag, a form field or a route's documentation. */
export interface Field extends FieldTraits {
  name: string;
  flag: string;
  required: boolean;
  /** Whether it is shown before the user asks for every option. */
  isUsual: boolean;
  default?: unknown;
  schema: z.ZodType;
}

export function fieldsOf(job: Job): Field[] {
  return Object.entries(job.options).map(([name, schema]) => {
    const wrapper = schema.def as { type: string; innerType?: z.ZodType; defaultValue?: unknown };
    const traits = fieldTraits.get(wrapper.innerType ?? schema);
    if (!traits) throw new Error(`The option ${name} of ${job.name} was not made by schema/fields.ts.`);
    return {
      ...traits,
      name,
      flag: flagOf(name),
      required: !wrapper.innerType,
      isUsual: !wrapper.innerType || name === job.argument || (job.usual?.includes(name) ?? true),
      default: wrapper.defaultValue,
      schema,
    };
  });
}

/** Whether the option brings data, rather than a setting. */
export function isInput({ kind }: FieldTraits): boolean {
  return ["table", "polygons", "raster", "result", "files"].includes(kind);
}
