import { findJob } from "@areaframe/jobs";
import type { Command } from "commander";
import { addOutputOptions, type OutputOptions, planOutput } from "../output.ts";
import { openInput } from "../standard-input.ts";

export function addShowCommand(program: Command): void {
  const command = program
    .command("show")
    .summary("print a saved result, or save it in another format")
    .description(
      "Opens a result that was saved as JSON, and computes nothing again. Saving as .geojson reads the job's polygons once more.",
    )
    .argument("<RESULT>", "a .json file that --out or batch wrote");
  addOutputOptions(command);
  command.action(async (path: string, flags: OutputOptions) => {
    const result = (await import("@areaframe/tables/write")).parseResult(await openInput(path));
    await planOutput(flags, findJob(result.job), result.details.options)(result);
  });
}
