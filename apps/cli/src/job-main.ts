/** The command with nothing but jobs. The build bundles it once for each, so that a job loads only its own code. */
import { addJobCommands, emptyProgram } from "./job-program.ts";
import { runProgram } from "./run-program.ts";

void runProgram(() => addJobCommands(emptyProgram()));
