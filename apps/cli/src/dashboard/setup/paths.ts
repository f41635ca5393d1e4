import { existsSync, readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isAddress } from "@areaframe/base";
import { type Field, fieldsOf, isInput, type Job, joinNamed, namedItems, splitNamed } from "@areaframe/jobs";
import { collator } from "../ui/collator.ts";

export type Options = Record<string, unknown>;

/** Where examples/ lies: one folder above dist/, or five above this source. */
export const packageRoot = fileURLToPath(
  new URL(import.meta.url.endsWith(".ts") ? "../../../../../" : "../", import.meta.url),
);

/** A typed path, with `~` read as a shell would. */
export function expandHome(path: string): string {
  return path.replace(/^~(?=$|[/\\])/, () => homedir());
}

/** A path that starts at `folder`, written from the working directory if it lies within that. */
export function pathFrom(folder: string, path: string): string {
  if (isAddress(path)) return path;
  const whole = resolve(folder, path);
  const short = relative(".", whole);
  return short.startsWith("..") ? whole : short.replace(/^-/, "./-");
}

/** Options whose paths start at `folder`, made to work from here. */
export function optionsFrom(folder: string, job: Job, options: Options): Options {
  const inputs = fieldsOf(job).filter((field) => isInput(field) && options[field.name] !== undefined);
  const move = (field: Field, value: unknown): unknown => {
    if (Array.isArray(value)) return value.flatMap((item) => move(field, item));
    if (!field.isNamed) return pathFrom(folder, String(value));
    return namedItems(value)
      .map(String)
      .map(splitNamed)
      .map((own) => joinNamed({ ...own, path: pathFrom(folder, own.path) }));
  };
  return {
    ...options,
    ...Object.fromEntries(inputs.map((field) => [field.name, move(field, options[field.name])])),
  };
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

export interface Entry {
  name: string;
  isFolder: boolean;
}

/** Orders names without their endings, so that map.tif comes before map-2.tif, and that before map-10.tif. */
function byStem(a: Entry, b: Entry): number {
  return collator.compare(a.name.replace(/\..*/, ""), b.name.replace(/\..*/, ""));
}

/** What a folder holds, by name; nothing if it cannot be read. */
export function entriesOf(folder: string): Entry[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .map((entry) => ({
        name: entry.name,
        isFolder: entry.isSymbolicLink() ? isFolder(join(folder, entry.name)) : entry.isDirectory(),
      }))
      .sort(byStem);
  } catch {
    return [];
  }
}
