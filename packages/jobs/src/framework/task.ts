import { doInTurn, type Hold, type Source, type SourceReference, whenReady } from "@areaframe/base";

/** What a task may use on whichever thread or machine it runs. */
export interface TaskContext {
  reopen(reference: SourceReference): Source;
}

/**
 * A `Step`, so a part that reads what is yet to be fetched is begun again.
 * Made of methods, so that a task of any types is a `Task`: its parts come only from its own job.
 */
type PartFunction<Part, Output> = { run(part: Part): Output }["run"] & { ahead?(part: Part): Hold };

/**
 * Work that splits into parts, which may run on other threads or machines.
 * `Shared`, `Part` and `Output` must survive a structured clone, and an output must depend on nothing else.
 */
export interface Task<Shared = unknown, Part = unknown, Output = unknown> {
  /** The folder whose task.ts exports it as `task`. */
  name: string;
  /** Called once on each thread; returns the function that does one part. */
  prepare(
    shared: Shared,
    context: TaskContext,
  ): Promise<PartFunction<Part, Output>> | PartFunction<Part, Output>;
}

export interface PartedWork<Shared = unknown, Part = unknown, Output = unknown> {
  task: Task<Shared, Part, Output>;
  shared: Shared;
  parts: readonly Part[];
  /** Receives each part's output exactly once, in the order of the parts. */
  collect(output: Output, index: number): void;
  /** The most threads to use; by default one a core. */
  threads?: number;
}

export type PartRunner = (work: PartedWork, context: TaskContext) => Promise<void>;

/** A task's function for its parts, once all that preparing it reads has arrived. */
export function preparePart(
  task: Task,
  shared: unknown,
  context: TaskContext,
): Promise<PartFunction<unknown, unknown>> {
  return whenReady(() => task.prepare(shared, context));
}

/** Does the parts one after another on this thread. */
export async function runPartsInline(work: PartedWork, context: TaskContext): Promise<void> {
  await doInTurn(await preparePart(work.task, work.shared, context), work.parts, work.collect);
}

/** Wraps `collect` so that outputs may arrive in any order, and more than once. */
export function inOrder<Output>(collect: (output: Output, index: number) => void): {
  accept(output: Output, index: number): void;
  readonly collected: number;
} {
  const waiting = new Map<number, Output>();
  let next = 0;
  return {
    accept(output, index) {
      if (index >= next) waiting.set(index, output);
      for (; waiting.has(next); next++) {
        collect(waiting.get(next) as Output, next);
        waiting.delete(next);
      }
    },
    get collected() {
      return next;
    },
  };
}
