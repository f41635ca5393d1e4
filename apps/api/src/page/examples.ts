/** The files that the page's examples and tutorials read. */
import { fieldsOf, findJob, isInput, type Job, jobs, pathsIn } from "@areaframe/jobs";
import { type Tutorial, tutorials } from "./tutorials.ts";

function pathsOf(job: Job, options: Record<string, unknown>): string[] {
  return fieldsOf(job)
    .filter(isInput)
    .flatMap((field) => pathsIn(field, options[field.name]));
}

export function tutorialPaths({ steps }: Tutorial): string[] {
  return [...new Set(steps.flatMap(({ job, options }) => pathsOf(findJob(job), options)))];
}

export function examplePaths(): string[] {
  const ofJobs = jobs.flatMap((job) => job.examples.flatMap(({ options }) => pathsOf(job, options)));
  return [...ofJobs, ...tutorials.flatMap(tutorialPaths)];
}
