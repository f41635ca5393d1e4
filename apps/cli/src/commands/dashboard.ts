import { AreaframeError } from "@areaframe/base";
import type { Command } from "commander";

export function addDashboardCommand(program: Command): void {
  program
    .command("dashboard")
    .summary("set up jobs, watch them run and explore results in the terminal")
    .description(
      "Set up a job by picking files and columns, watch it run, and explore its tables, map and charts. Press ? for the keys.",
    )
    .argument("[FILE]", "a result saved as .json, a batch file, or the folder that a batch wrote")
    .action(async (file: string | undefined) => {
      if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.TERM === "dumb") {
        throw new AreaframeError(
          "usage",
          "The dashboard needs an interactive terminal. Here, run a job as a command (see areaframe --help), and add --out report.html for its maps and charts.",
        );
      }
      // Where it finds one of these as it loads, Ink draws nothing until it exits.
      delete process.env.CI;
      delete process.env.CONTINUOUS_INTEGRATION;
      await (await import("../dashboard/start.tsx")).startDashboard(file);
    });
}
