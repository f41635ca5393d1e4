import { AreaframeError, listOf } from "@areaframe/base";
import { type Field, fieldsOf, isInput, type Job, performJob } from "@areaframe/jobs";
import { formatOfPath, nodeHost, savingAt } from "@areaframe/runner";
import { type Command, Option } from "commander";
import { addJobHelp } from "./job-help.ts";
import { withTilesFlagged } from "./map-words.ts";
import { addOutputOptions, type OutputOptions, partsUnshown, planOutput } from "./output.ts";
import { createProgressBar } from "./progress.ts";
import { checkWorkbooks } from "./save-result.ts";
import { withStandardInput } from "./standard-input.ts";

/** Gives a command the arguments, flags, help and action of a job. The job's schema does all the checking. */
export function addJobCommand(command: Command, job: Job, needsFlags = true): void {
  const fields = fieldsOf(job);
  for (const field of fields) {
    if (field.name === job.argument) command.argument(argumentOf(field), field.description);
    else if (needsFlags) command.addOption(optionOf(field));
  }
  addOutputOptions(command, job.formats);
  addJobHelp(command, job, fields);
  const parseOptions = command.parseOptions.bind(command);
  // The words before the first flag stay with the parent: this command's name, and then its arguments.
  command.parseOptions = (words) =>
    parseOptions(withTilesFlagged(job, words, (command.parent?.args.length ?? 0) > words.length + 1));
  command.action(async (argument: string | string[] | undefined, flags: OutputOptions) => {
    const { format, out, ...options } = flags;
    const given = { ...options, [job.argument]: argument?.length === 0 ? undefined : argument };
    const inputs = await withStandardInput(fields, given);
    const deliver = planOutput({ format, out }, job, inputs);
    await checkWorkbooks(out ?? [], job, inputs);
    const bar = createProgressBar();
    const host = { onProgress: bar.update, defersRows: true, ...partsUnshown({ format, out }, job) };
    const made = (out ?? []).filter((path) => job.formats?.includes(formatOfPath(path)));
    await deliver(await performJob(job, inputs, savingAt(made, nodeHost(host))).finally(bar.clear));
  });
}

function argumentOf({ name, multiple, required, isNamed, placeholder }: Field): string {
  const label = `${isNamed ? placeholder : name.toUpperCase()}${multiple ? "..." : ""}`;
  return required ? `<${label}>` : `[${label}]`;
}

/** Options that few runs need, which help lists apart. */
const aboutFiles = /(Crs|Layer)$|^(band|nodata|legend|sheet|encoding|decimal|missing|dropMissing)$/;

function optionOf(field: Field): Option {
  const choices = field.choices?.join("|") ?? "";
  const fitsFlag = choices.length > 0 && choices.length <= 16 && !field.multiple;
  const listed = field.choices && !fitsFlag ? `${field.choices.join(", ")}: ` : "";
  const usual = field.default === undefined || field.default === false ? "" : ` (default: ${field.default})`;
  const flags =
    field.kind === "boolean" ? field.flag : `${field.flag} <${fitsFlag ? choices : field.placeholder}>`;
  const group = field.required
    ? "Required:"
    : !field.isUsual && aboutFiles.test(field.name)
      ? "Reading files:"
      : "Options:";
  const option = new Option(
    flags,
    `${listed}${field.description}${field.isLines ? "; may be repeated" : ""}${usual}`,
  ).helpGroup(group);
  if (field.kind === "boolean") return option;
  // Left to itself, commander keeps the last of a repeated flag and drops the others.
  return option.argParser((value, earlier?: string | string[]) => {
    if (earlier === undefined) return value;
    if (field.isLines || (field.multiple && isInput(field))) return [earlier, value].flat();
    if (field.multiple) return `${earlier},${value}`;
    throw new AreaframeError(
      "usage",
      `${field.flag} is given twice, as ${listOf([earlier, value].flat())}. Give it once.`,
    );
  });
}
