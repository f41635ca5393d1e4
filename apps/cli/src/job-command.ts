import { buffer } from "node:stream/consumers";
import { AreaframeError } from "@areaframe/base";
import { commandLine, type Field, fieldsOf, isInput, type Job } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/jobs/node";
import { type Command, Option } from "commander";
import { addOutputOptions, type OutputOptions, planOutput } from "./output.ts";
import { createProgressBar } from "./progress.ts";

/** Gives a command the arguments, flags, help and action of a job. The job's schema does all the checking. */
export function addJobCommand(command: Command, job: Job): void {
  const fields = fieldsOf(job);
  command.summary(job.summary).description(job.description);
  for (const field of fields) {
    if (field.name === job.argument) command.argument(argumentOf(field), field.description);
    else command.addOption(optionOf(field));
  }
  addOutputOptions(command);
  command.addHelpText("after", () =>
    job.examples.map(({ title, options }) => `\n${title}:\n  ${commandLine(job, options)}`).join("\n"),
  );
  command.action(async (argument: string | string[] | undefined, flags: OutputOptions) => {
    const { format, out, ...options } = flags;
    const given = { ...options, [job.argument]: argument?.length === 0 ? undefined : argument };
    const inputs = await withStandardInput(fields, given);
    const deliver = planOutput({ format, out }, job, inputs);
    const bar = createProgressBar();
    await deliver(await runJobOnNode(job, inputs, { onProgress: bar.update }).finally(bar.clear));
  });
}

function argumentOf({ name, multiple, required }: Field): string {
  const label = `${name.toUpperCase()}${multiple ? "..." : ""}`;
  return required ? `<${label}>` : `[${label}]`;
}

function optionOf(field: Field): Option {
  const choices = field.choices ? `: ${field.choices.join(", ")}` : "";
  const usual = field.default === undefined || field.default === false ? "" : ` (default: ${field.default})`;
  const flags = field.kind === "boolean" ? field.flag : `${field.flag} <${field.placeholder}>`;
  const option = new Option(flags, `${field.description}${choices}${usual}`);
  return option.helpGroup(field.required ? "Required:" : "Options:");
}

/** Puts the bytes of standard input in the place of the input given as "-". */
async function withStandardInput(
  fields: Field[],
  options: Record<string, unknown>,
): Promise<Record<string, unknown>> {
  const [first, second] = fields.filter((field) => isInput(field) && String(options[field.name]) === "-");
  if (second) throw new AreaframeError("usage", 'Only one input can be "-". Give the other as a file.');
  if (!first) return options;
  return { ...options, [first.name]: { name: "standard input", bytes: await buffer(process.stdin) } };
}
