import { createReadStream } from "node:fs";
import { join } from "node:path";
import { countOf, groupDigits, listOf, printable } from "@areaframe/base";
import { type BatchJob, type BatchSummary, readBatchFolder, runBatch } from "@areaframe/runner";
import { type Command, Option } from "commander";
import { print, printWarnings } from "../print.ts";
import { createProgressBar } from "../progress.ts";
import { onStopSignal, parseThreads } from "./worker.ts";

interface BatchFlags {
  out: string;
  format?: "table" | "csv" | "json";
  layers?: "geojson" | "kml" | "tif";
  queue?: string;
  threads?: number;
}

const help = `
Each line names a job, an id if you wish, and options as the library spells them:
  {"job": "estimate stratified", "id": "corn", "sample": "sample.csv", "y": "corn", "populationSize": 900}

Run the example:
  areaframe batch examples/batch/jobs.jsonl --out batch-results`;

export function addBatchCommand(program: Command): void {
  program
    .command("batch")
    .summary("run a file of jobs, and only what changed when run again")
    .description(
      "Run the jobs of a JSON Lines file, and write one result a job and a combined table. A job that fails does not stop the rest. Run it again, and it does only what is missing or has changed.",
    )
    .argument("<JOBS>", "the file of jobs, one a line; its paths start at its own folder")
    .requiredOption("--out <DIR>", "the folder for the results")
    .option("--threads <N>", "the jobs to run at once on this machine (default: one a core)", parseThreads)
    .option("--queue <URL>", "send the jobs to workers through a Redis server, as redis://HOST:PORT")
    .addOption(
      new Option(
        "--format <NAME>",
        "what to print: a summary, the combined table, or each job's state (default: table)",
      ).choices(["table", "csv", "json"]),
    )
    .addOption(
      new Option("--layers <FORMAT>", "also save each result that can be mapped, in DIR/layers").choices([
        "geojson",
        "kml",
        "tif",
      ]),
    )
    .addHelpText("after", help)
    .action(runBatchCommand);
}

async function runBatchCommand(
  file: string,
  { out, format, layers, queue, threads }: BatchFlags,
): Promise<void> {
  const bar = createProgressBar();
  const stopping = new AbortController();
  onStopSignal((exitCode) => stopping.abort(exitCode));
  const warn = (message: string): void => {
    bar.clear();
    console.error(`warning: ${printable(message)}`);
  };
  const summary = await runBatch(file, {
    out,
    layers,
    threads,
    queue: queue === undefined ? undefined : { address: queue },
    signal: stopping.signal,
    onWarning: warn,
    onProgress({ total, done, skipped, failed }) {
      const label = failed ? `Running (${failed} failed)` : "Running";
      bar.update({ label, done: done + failed, total: total - skipped, unit: "jobs" });
    },
  }).finally(() => bar.clear());

  const { warned, failures, isCancelled } = summary;
  if (warned.length)
    warn(`Read the warnings in the ${warned.length > 1 ? "results" : "result"} of ${listOf(warned)}.`);
  for (const failure of failures) {
    printWarnings(
      (failure.error?.warnings ?? []).map(({ code, message }) => ({
        code,
        message: `${file}, line ${failure.line}: ${message}`,
      })),
    );
    console.error(describeFailure(file, failure));
  }
  if (isCancelled) process.exitCode = stopping.signal.reason;
  else if (failures.length) process.exitCode = failures.every(({ error }) => error?.code) ? 2 : 1;
  await printSummary(summary, out, format);
}

async function printSummary(summary: BatchSummary, out: string, format: BatchFlags["format"]): Promise<void> {
  const { total, done, skipped, failed, combined } = summary;
  if (format === "csv") {
    for await (const piece of createReadStream(combined, "utf8")) if (!(await print(piece))) return;
  } else if (format === "json") {
    const { jobs } = await readBatchFolder(out);
    await print(`${JSON.stringify({ total, done, skipped, failed, jobs }, null, 2)}\n`);
  } else {
    const where = printable(`Results are in ${join(out, "results")}, and their rows in ${combined}.`);
    await print(`${describeSummary(summary)}\n${where}\n`);
  }
}

function describeFailure(file: string, { line, id, error }: BatchJob): string {
  const place = printable(`error: ${file}, line ${line}${id === null ? "" : ` (${id})`}`);
  if (error?.code) return `${place}: ${printable(error.message)}`;
  const trace = (error?.stack ?? error?.message ?? "").split("\n").map(printable).join("\n");
  return `${place}: areaframe failed, through a fault of its own. Please report this:\n${trace}`;
}

function describeSummary({ total, done, skipped, failed }: BatchSummary): string {
  const counts: [number, string][] = [
    [done, "done"],
    [skipped, "already up to date"],
    [failed, "failed"],
    [total - done - skipped - failed, "left for the next run"],
  ];
  const parts = counts
    .filter(([count]) => count > 0)
    .map(([count, what]) => `${groupDigits(String(count))} ${what}`);
  return `${countOf(total, "job")}: ${parts.join(", ")}.`;
}
