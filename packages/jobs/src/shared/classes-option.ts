import * as z from "zod";
import { fieldTraits } from "../framework/schema/fields.ts";

/** A class of a map: its value, or its name in the legend. `resolveClasses` turns names into values. */
export type ClassItem = number | string;

type ClassList = z.ZodType<ClassItem[], ClassItem | readonly ClassItem[]>;

const remedy = "give whole numbers or names from the legend, such as 1,5 or corn,soybeans";

/** An option that lists classes. Its kind is "number", so that text which is a number arrives as one. */
export function classesOption(description: string): ClassList {
  const item = z.union([z.number().int(remedy), z.string().regex(/[^\d\s,.]/, remedy)], remedy);
  const list = z.preprocess((value) => [value].flat(), z.array(item).min(1)) as unknown as ClassList;
  fieldTraits.set(list, { kind: "number", description, placeholder: "CLASSES", multiple: true });
  return list;
}
