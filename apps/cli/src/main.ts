import { AreaframeError, printable, warningsBefore, withoutSecrets } from "@areaframe/base";
import { fileError } from "@areaframe/runner";
import { CommanderError } from "commander";
import { needsRestart, restart } from "./address-space.ts";
import { isClosedPipe, printWarnings } from "./print.ts";
import { createProgram } from "./program.ts";

/** Reports a failure, and returns the exit code: 2 for bad usage or input, 1 for a fault of ours. */
function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  printWarnings(warningsBefore(error));
  if (error instanceof AreaframeError) {
    console.error(`error: ${printable(withoutSecrets(error.message))}`);
    return 2;
  }
  console.error("areaframe failed, through a fault of its own. Please report this:\n", error);
  return 1;
}

/** Runs the process's own words through the program, and sets the exit code. */
async function main(): Promise<void> {
  // A failed write is reported once, whether or not its writer noticed.
  process.stdout.on("error", (cause) =>
    process.once("beforeExit", () => {
      if (!isClosedPipe(cause))
        process.exitCode ||= reportFailure(fileError("write", "standard output", cause));
    }),
  );
  try {
    await (needsRestart() ? restart() : createProgram(process.argv.slice(2)).parseAsync());
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}

void main();
