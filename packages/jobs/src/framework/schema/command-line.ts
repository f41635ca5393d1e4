import { shownAddress } from "@areaframe/base";
import type { Job } from "../job.ts";
import { fieldsOf, isInput } from "./describe.ts";

/** The words of the command that runs a job with these options, after `areaframe`. Defaults are left out. */
export function commandWords(job: Job, options: Record<string, unknown>): string[] {
  const fields = fieldsOf(job).filter(
    ({ name, default: usual }) => options[name] != null && options[name] !== usual,
  );
  const paths = fields.filter(({ name }) => name === job.argument).flatMap(({ name }) => options[name]);
  const flags = fields
    .filter(({ name }) => name !== job.argument)
    .flatMap((field) => {
      const { flag, kind, name } = field;
      if (isInput(field) || field.isLines)
        return [options[name]].flat().flatMap((item) => [flag, String(item)]);
      return kind === "boolean" ? [flag] : [flag, textOf(options[name])];
    });
  return [...job.name.split(" "), ...paths.map(String), ...flags];
}

/** The command as one line for a POSIX shell. It is for showing, so addresses lose their secrets. */
export function commandLine(job: Job, options: Record<string, unknown>): string {
  return shellLine(commandWords(job, options));
}

/** The same, from the words after `areaframe`. */
export function shellLine(words: readonly string[]): string {
  return ["areaframe", ...words.map(shownAddress)].map(shellWord).join(" ");
}

/** An option's value as it is typed. */
export function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map((item) => String(item).replace(/,(?!\s)/g, "\\,")).join(",");
  if (typeof value !== "object" || value === null) return String(value);
  return Object.entries(value)
    .map(([name, item]) => `${name}=${item}`)
    .join(",");
}

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
