import type { PartedWork, TaskContext } from "@areaframe/jobs/framework/task";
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
  const runPart = await task.prepare(work.shared, context);
  const start = performance.now();
  for (let done = 1; done <= parts.length; done++) {
    work.collect(runPart(parts[done - 1]), done - 1);
    const secondsSpent = (performance.now() - start) / 1000;
    const secondsPerPart = secondsSpent / done;
    const pace = { secondsSpent, secondsPerPart, secondsLeft: secondsPerPart * (parts.length - done) };
    if (parts.length - done < 2 || !shouldStop(pace)) continue;
    const rest: PartedWork = {
      ...work,
      task: { name: task.name, prepare: () => runPart },
      parts: parts.slice(done),
      collect: (output, index) => work.collect(output, done + index),
    };
    return { rest, pace };
  }
  return undefined;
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
