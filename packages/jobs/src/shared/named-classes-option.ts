import * as z from "zod";
import { fieldTraits } from "../framework/schema/fields.ts";
import type { ClassItem } from "./classes-option.ts";

type Given = ClassItem | readonly ClassItem[] | Readonly<Record<string, ClassItem | readonly ClassItem[]>>;

const remedy = "give classes, such as 1,26, or names with their classes, such as corn=1+26,soy=5";
const item = z.union(
  [z.number().int(remedy), z.string().regex(/^(?=.*[^\d\s,.])(.*=)?[^=]*[^=+\s]\s*$/, remedy)],
  remedy,
);

/** An object becomes the items that a command line gives, so that the recorded option runs again as it stands. */
function itemsOf(value: unknown): unknown[] {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return [value].flat();
  return Object.entries(value).map(([name, classes]) => `${name}=${[classes].flat().join("+")}`);
}

/** An option that lists classes, or items such as "corn=1+26". */
export function namedClassesOption(description: string): z.ZodType<ClassItem[], Given> {
  const list = z.preprocess(itemsOf, z.array(item).min(1)) as unknown as z.ZodType<ClassItem[], Given>;
  fieldTraits.set(list, { kind: "number", description, placeholder: "VALUES", multiple: true });
  return list;
}

/** The two sides of an item such as "corn=1+26"; undefined for a plain class. */
export function namedClasses(given: ClassItem): { name: string; items: string[] } | undefined {
  const text = String(given);
  const sign = text.lastIndexOf("=");
  if (sign < 0) return undefined;
  return {
    name: text.slice(0, sign).trim(),
    items: text
      .slice(sign + 1)
      .split("+")
      .map((own) => own.trim()),
  };
}
