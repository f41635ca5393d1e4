import { fileURLToPath } from "node:url";
import { withoutSecrets } from "@areaframe/base";
import { type Job, jobs, version } from "@areaframe/jobs";
import { Command } from "commander";
import { addBatchCommand } from "./commands/batch.ts";
import { addDashboardCommand } from "./commands/dashboard.ts";
import { addDemoCommand } from "./commands/demo.ts";
import { addExamplesCommand } from "./commands/examples.ts";
import { addServeCommand } from "./commands/serve.ts";
import { addShowCommand } from "./commands/show.ts";
import { addWorkerCommand } from "./commands/worker.ts";
import { addJobCommand } from "./job-command.ts";

/** What to say of a command that has several jobs under it. */
const purposes: Partial<Record<Job["kind"], string>> = {
  estimate: "estimate totals and their errors from a sample",
  evaluate: "compare designs and estimators on a known population",
  draw: "draw a sample from a frame",
};

function whereTheManualIs(): string {
  const folder = fileURLToPath(new URL("../docs", import.meta.url));
  return `\nThe manual is in ${folder}\nStart with a tutorial there, and look up a warning's [code] in reference/warnings.md.`;
}

/** Given the words that it is to parse, it gives their flags only to the jobs that they may name, which is quicker. */
function addJobCommands(program: Command, words?: readonly string[]): void {
  for (const job of jobs) {
    const [verb, design] = job.name.split(" ");
    const group = (): Command =>
      program.commands.find((command) => command.name() === verb) ??
      program.command(verb).description(purposes[job.kind] ?? job.summary);
    const mayBeNamed = words?.includes(design ?? verb) ?? true;
    addJobCommand(design ? group().command(design) : program.command(verb), job, mayBeNamed);
  }
}

/** Every command. `words` are those that it is to parse, if they are known. */
export function createProgram(words?: readonly string[]): Command {
  const program = new Command("areaframe")
    .description("Estimate how much of something is on the land, from ground plots and a satellite map.")
    .version(version)
    .addHelpText("after", whereTheManualIs)
    .configureOutput({ outputError: (message, write) => write(withoutSecrets(message)) })
    .exitOverride();
  addDemoCommand(program);
  addJobCommands(program, words);
  addShowCommand(program);
  addExamplesCommand(program);
  addBatchCommand(program);
  addWorkerCommand(program);
  addServeCommand(program);
  addDashboardCommand(program);
  return program;
}
