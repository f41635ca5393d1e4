/** How long the command takes before it has any work to do. */
import { commandWords, findJob } from "@areaframe/jobs";
import { areaframe, formatSeconds, timeProcesses, type Workload } from "../harness.ts";

const mostSeconds = 0.15;

export const run: Workload = async function* () {
  const estimates = ["estimate stratified", "estimate small-area"].map(findJob);
  const names = ["--help", ...estimates.map(({ name }) => `${name} on its example`)];
  const commands = [["--help"], ...estimates.map((job) => commandWords(job, job.examples[0].options))];
  const [bare, ...ours] = timeProcesses(
    [[process.execPath, "-e", "0"], ...commands.map((words) => areaframe(...words))],
    21,
  );
  for (const [i, { seconds }] of ours.entries()) {
    yield {
      name: `${names[i]}, beyond bare Node`,
      figure: `${formatSeconds(seconds - bare.seconds)} (${formatSeconds(seconds)} against ${formatSeconds(bare.seconds)})`,
      target: `${formatSeconds(mostSeconds)} at most`,
      met: seconds - bare.seconds <= mostSeconds,
    };
  }
};
