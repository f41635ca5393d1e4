/** `--classes` of `acreage`: one list for all the variables, or a list for each. */
import * as z from "zod";
import { fieldTraits } from "../../framework/schema/fields.ts";

/** Whole numbers, or items such as "corn=1+26". */
type Items = (number | string)[];
type Given = number | string | Readonly<Items> | Readonly<Record<string, number | readonly number[]>>;

const remedy = "give whole numbers, such as 1,26, or classes for each of --y, such as corn=1+26,soy=5";
const item = z.union([z.number().int(), z.string().regex(/=\s*-?\d+\s*(?:\+\s*-?\d+\s*)*$/, remedy)], remedy);

/** An object becomes the items that a command line gives, so that the recorded option runs again as it stands. */
function itemsOf(value: unknown): unknown[] {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return [value].flat();
  return Object.entries(value).map(([variable, classes]) => `${variable}=${[classes].flat().join("+")}`);
}

export const classesOption = z.preprocess(itemsOf, z.array(item).min(1)) as unknown as z.ZodType<
  Items,
  Given
>;

fieldTraits.set(classesOption, {
  kind: "number",
  description: "the map's classes for the crop, or for each of --y, such as corn=1+26,soy=5",
  placeholder: "VALUES",
  multiple: true,
});
