import { join } from "node:path";
import { withTruth } from "@areaframe/demo";
import { commandLine, findJob } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { foldCommand } from "../fold-command.ts";
import { type OutputOptions, printResult } from "../output.ts";
import { printWarnings } from "../print.ts";
import { describeCopy, saveResult } from "../save-result.ts";
import { writeDemoFiles } from "./demo-files.ts";

export async function showDemo({
  out,
  format = "table",
}: { out?: string } & Pick<OutputOptions, "format">): Promise<void> {
  const job = findJob("acreage");
  const { folder, options, truth } = await writeDemoFiles(out);
  const result = withTruth(await runJobOnNode(job, options), truth);
  const report = join(folder, "report.html");
  const kept = await saveResult([report], { result }, options);
  await printResult({ result }, format);
  printWarnings(result.warnings);
  for (const copy of kept) console.error(describeCopy(copy));
  const command = foldCommand(commandLine(job, options));
  const say = format === "table" ? console.log : console.error;
  say(`\nReport: ${report}\n\nTo repeat it, or to start on your own files:\n  ${command}`);
}
