/** The options that say how a map is read, which mean the same in every job that has them. */
import * as z from "zod";
import type { Options } from "../framework/job.ts";
import { threads } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";

const nodata = field.numbers(
  "VALUES",
  "pixel values that mean no data, beside those the file names; none ignores the file's",
  z.union([z.number(), z.literal("none")], "give pixel values, such as 0,255, or none"),
);

export const mapOptions = {
  band: field.integer("the band that holds the classes (default: the first)", 1, 65_535).optional(),
  nodata: nodata.optional(),
  rasterCrs: field
    .text("CRS", "the coordinate system of the raster, such as EPSG:5070 (default: the file's own)")
    .optional(),
  legend: field.table("a table of class values and names (default: the raster's sidecar)").optional(),
};

export type MapOptions = Options<typeof mapOptions>;

export const countingOptions = {
  rule: field
    .choice(["center", "coverage"], "count the pixels whose centres are inside, or the exact share of each")
    .default("center"),
  ...mapOptions,
  threads,
};

export type CountingOptions = Options<typeof countingOptions>;

/** An item of a list of classes: a value, or text in the grammar of classes.ts. */
export type ClassItem = number | string;

type GivenClasses =
  ClassItem | readonly ClassItem[] | Readonly<Record<string, ClassItem | readonly ClassItem[]>>;

const remedy = "give values, legend names, ranges or groups, such as 1,5 or 41..43 or corn=1+26,other=*";
const item = z.union(
  [z.number().int(remedy), z.string().regex(/^(?=.*([^\d\s,.]|\d\s*\.\.\s*\d)).*[^=\s]\s*$/, remedy)],
  remedy,
);

/** An object becomes the items that a command line gives, so that the recorded option runs again as it stands. */
function itemsOf(value: unknown): unknown[] {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return [value].flat();
  return Object.entries(value).map(([name, classes]) => `${name}=${[classes].flat().join("+")}`);
}

/** An option that lists classes. Its kind is "number", so that text which is a number arrives as one. */
export function classesOption(description: string): z.ZodType<ClassItem[], GivenClasses> {
  const list = z.preprocess(itemsOf, z.array(item).min(1)) as unknown as z.ZodType<ClassItem[], GivenClasses>;
  field.fieldTraits.set(list, { kind: "number", description, placeholder: "CLASSES", multiple: true });
  return list;
}
