import { doInTurn } from "@areaframe/base";
import { type PartedWork, preparePart, type TaskContext } from "@areaframe/jobs/framework/task";
import { runPartsOnThreads } from "../thread-runner.ts";

/** How far parted work has come on this thread. */
export interface Pace {
  secondsSpent: number;
  secondsPerPart: number;
  secondsLeft: number;
}

/** Does parts on this thread until `shouldStop` says so, and returns the work that is left, if any. */
export async function runPartsUntil(
  work: PartedWork,
  context: TaskContext,
  shouldStop: (pace: Pace) => boolean,
): Promise<{ rest: PartedWork; pace: Pace } | undefined> {
  const { task, parts } = work;
  const runPart = await preparePart(task, work.shared, context);
  const start = performance.now();
  // Parts are claimed as their fetching starts, and all that were claimed are done.
  let claimed = 0;
  let lastPace: Pace | undefined;
  const deliver = (output: unknown, index: number): void => {
    work.collect(output, index);
    const secondsSpent = (performance.now() - start) / 1000;
    const secondsPerPart = secondsSpent / (index + 1);
    const pace = { secondsSpent, secondsPerPart, secondsLeft: secondsPerPart * (parts.length - claimed) };
    if (!lastPace && parts.length - claimed >= 2 && shouldStop(pace)) lastPace = pace;
  };
  await doInTurn(runPart, parts, deliver, () => (lastPace ? Infinity : claimed++));
  if (!lastPace) return undefined;
  const rest: PartedWork = {
    ...work,
    task: { name: task.name, prepare: () => runPart },
    parts: parts.slice(claimed),
    collect: (output, index) => work.collect(output, claimed + index),
  };
  return { rest, pace: lastPace };
}

/** Less work than this is over before a helper thread has loaded. */
const secondsWorthHelp = 0.25;

/**
 * Does parts on this thread, and spreads the rest over helpers once the batch has threads to spare: at its
 * end, or while other jobs wait for this one's counts. `spare` holds their number, for all threads to see.
 */
export async function runPartsOnSpareThreads(
  work: PartedWork,
  context: TaskContext,
  spare: Int32Array,
): Promise<void> {
  let borrowed = 0;
  const stopped = await runPartsUntil(work, context, ({ secondsLeft }) => {
    const free = Atomics.load(spare, 0);
    borrowed = secondsLeft < secondsWorthHelp ? 0 : Math.min(free, (work.threads ?? Infinity) - 1);
    return borrowed > 0 && Atomics.compareExchange(spare, 0, free, free - borrowed) === free;
  });
  if (!stopped) return;
  try {
    await runPartsOnThreads({ ...stopped.rest, threads: borrowed + 1 }, context);
  } finally {
    Atomics.add(spare, 0, borrowed);
  }
}
