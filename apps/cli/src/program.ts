import type { Command } from "commander";
import { addBatchCommand } from "./commands/batch.ts";
import { addDashboardCommand } from "./commands/dashboard.ts";
import { addDemoCommand } from "./commands/demo.ts";
import { addExamplesCommand } from "./commands/examples.ts";
import { addServeCommand } from "./commands/serve.ts";
import { addShowCommand } from "./commands/show.ts";
import { addWorkerCommand } from "./commands/worker.ts";
import { addJobCommands, emptyProgram } from "./job-program.ts";

/** Every command. `words` are those that it is to parse, if they are known. */
export function createProgram(words?: readonly string[]): Command {
  const program = emptyProgram();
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
