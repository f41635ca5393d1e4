import type { Task } from "./task.ts";

/** Imports a task by its name, for another thread or machine, which then needs none of the jobs' schemas. */
export async function loadTask(name: string): Promise<Task> {
  const design = /^simulate (.+)/.exec(name)?.[1];
  // The bundler follows these patterns, and the bundle can import no other file through them.
  const { task } = await (design
    ? import(`../designs/${design}/task.ts`)
    : import(`../maps/${name}/task.ts`));
  return task;
}
