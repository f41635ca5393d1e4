/** A job's `--help`, which has what most users need, and its `--help-all`. */
import { countOf, sentence } from "@areaframe/base";
import { commandLine, type Field, type Job } from "@areaframe/jobs";
import { type Command, Help, Option } from "commander";
import { foldCommand } from "./fold-command.ts";

function examplesOf(job: Job, examples: Job["examples"]): string {
  const texts = examples.map(
    ({ title, options }) => `  # ${title}\n  ${foldCommand(commandLine(job, options))}`,
  );
  return `\nExample${texts.length > 1 ? "s" : ""} (to get the files, run areaframe examples):\n${texts.join("\n\n")}`;
}

export function addJobHelp(command: Command, job: Job, fields: readonly Field[]): void {
  const folded = new Set(fields.flatMap(({ flag, isUsual }) => (isUsual ? [] : flag)));
  let showsAll = false;
  const more = folded.size ? `the ${countOf(folded.size, "other option")} too` : "every option";
  command.summary(job.summary).description(job.description);
  command.addOption(new Option("--help-all", `show ${more}, and all that the job does`));
  command.on("option:help-all", () => {
    showsAll = true;
    command.help();
  });
  command.configureHelp({
    commandDescription: () => (showsAll ? job.description : sentence(job.summary)),
    visibleOptions: (own) =>
      new Help().visibleOptions(own).filter(({ long = "" }) => showsAll || !folded.has(long)),
  });
  command.addHelpText("after", () => examplesOf(job, showsAll ? job.examples : job.examples.slice(0, 1)));
}
