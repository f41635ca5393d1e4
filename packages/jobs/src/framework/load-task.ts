import type { Task } from "./task.ts";

/** Imports a task by its name, for another thread or machine, which then needs none of the jobs' schemas. */
export async function loadTask(name: string): Promise<Task> {
  // The bundler follows this pattern, and the bundle can import no other file through it.
  const { task } = await import(`../${name}/task.ts`);
  return task;
}
