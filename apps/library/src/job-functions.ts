import type { Host, Progress } from "@areaframe/jobs/framework/host";
import type { GivenOptions, Job, ResultOf, Run } from "@areaframe/jobs/framework/job";
import * as named from "@areaframe/jobs/framework/job-list";
import { keepOrigin } from "./layers.ts";

/** What any job's function takes after its options. */
export interface RunSettings {
  /** Called as a count or a simulation advances. */
  onProgress?(progress: Progress): void;
  /** Stops a count or a simulation at its next report of progress, with the error code `cancelled`. */
  signal?: AbortSignal;
}

type Named = typeof named;

/** A job as a function of its options, which are the command's flags in camel case. */
export type JobFunction<Name extends keyof Named> = (
  options: GivenOptions<Named[Name]["options"]>,
  settings?: RunSettings,
) => Promise<ResultOf<Named[Name]>>;

export type JobFunctions = { [Name in keyof Named]: JobFunction<Name> };

export function jobFunctions(
  run: (job: Job, options: unknown, settings: RunSettings) => Promise<Run>,
  host: Host = {},
): JobFunctions {
  const functions = Object.entries(named).map(([name, job]) => [
    name,
    async (options: Record<string, unknown>, { onProgress, signal }: RunSettings = {}) =>
      keepOrigin(await run(job as Job, options, { onProgress, signal }), options, host),
  ]);
  return Object.fromEntries(functions);
}
