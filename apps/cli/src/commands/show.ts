import { findJob } from "@areaframe/jobs";
import { isSameFile } from "@areaframe/runner";
import type { Command } from "commander";
import { addOutputOptions, type OutputOptions, planOutput } from "../output.ts";
import { openInput } from "../standard-input.ts";

export function addShowCommand(program: Command): void {
  const command = program
    .command("show")
    .summary("print a saved result, or save it in another format")
    .description(
      "Opens a result that was saved as JSON, and prints or saves it as it is. Saving as .geojson or .kml needs the job's inputs, to find the shapes again.",
    )
    .argument("<RESULT>", "a .json file that --out or batch wrote");
  addOutputOptions(command);
  command.action(async (path: string, flags: OutputOptions) => {
    const result = (await import("@areaframe/jobs/framework/saved-result")).openResult(await openInput(path));
    const isSource = (out: string): boolean => isSameFile(out, path === "-" ? 0 : path);
    await planOutput(flags, findJob(result.job), result.details.options, isSource)({ result });
  });
}
