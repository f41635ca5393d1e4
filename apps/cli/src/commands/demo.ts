import type { Command } from "commander";
import { formatOption } from "../output.ts";

export function addDemoCommand(program: Command): void {
  program
    .command("demo")
    .summary("estimate wheat in 19 Kansas counties from a simulated map and survey")
    .description(
      "Simulates a map, strata and a survey over 19 real Kansas counties, runs acreage on those files, and sets the estimates beside the truth.",
    )
    .option("--out <DIR>", "keep the files and the report here, as templates (default: a temporary folder)")
    .addOption(formatOption())
    .action(async (flags) => (await import("../demo/show-demo.ts")).showDemo(flags));
}
