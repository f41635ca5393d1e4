import { AreaframeError, printable } from "@areaframe/base";
import { CommanderError } from "commander";
import { createProgram } from "./program.ts";

/** Reports a failure, and returns the exit code: 2 for bad usage or input, 1 for a fault of ours. */
function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof AreaframeError) {
    console.error(`error: ${printable(error.message)}`);
    return 2;
  }
  console.error("areaframe failed, through a fault of its own. Please report this:\n", error);
  return 1;
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  process.exit(error.code === "EPIPE" ? 0 : reportFailure(error));
});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
