import { isUnmapped } from "@areaframe/base";
import { usageError } from "../framework/usage.ts";
import { type ClassGroup, groupsOf, type Legend, parseClasses } from "../land/classes.ts";
import type { ClassItem } from "../land/options.ts";

export interface ClassStratum extends ClassGroup {
  /** False for a class that a plain list of classes leaves out. It gets no points. */
  isListed: boolean;
}

/** The strata of a map that has these classes: each group of `--classes`, and every other class by itself. */
export function strataOfClasses(
  items: readonly ClassItem[] | null | undefined,
  legend: Legend,
  found: readonly string[],
): ClassStratum[] {
  const choices = parseClasses(items ?? [], legend);
  const mapped = found.filter((name) => !isUnmapped(name));
  const listed = groupsOf(choices, mapped);
  const groups = listed.filter(({ name }) => choices.some((own) => own.isGroup && own.name === name));
  const groupsWith = (value: string): ClassGroup[] => groups.filter(({ classes }) => classes.includes(value));
  const shared = mapped.find((value) => groupsWith(value).length > 1);
  if (shared !== undefined)
    throw usageError("classes", `has class ${shared} in two groups. A pixel can lie in only one stratum.`);
  const alone = mapped.filter((value) => groupsWith(value).length === 0);
  const taken = alone.find((value) => groups.some(({ name }) => name === value));
  if (taken !== undefined)
    throw usageError(
      "classes",
      `calls a group ${taken}, which is also a class outside it. Give it another name.`,
    );
  const listsAll = choices.length === 0 || groups.length > 0;
  return [
    ...alone.map((name) => ({
      name,
      classes: [name],
      isListed: listsAll || listed.some((own) => own.name === name),
    })),
    ...groups
      .map(({ name, classes }) => ({
        name,
        classes: classes.filter((value) => mapped.includes(value)),
        isListed: true,
      }))
      .filter(({ classes }) => classes.length > 0),
  ];
}
