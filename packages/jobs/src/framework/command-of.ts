import type { Result } from "@areaframe/base";
import { jobs } from "./catalog.ts";
import { commandLine } from "./schema/command-line.ts";

/** The command that repeats a result, if this release has its job. */
export function commandOf({ job: name, details }: Result): string | undefined {
  const job = jobs.find((known) => known.name === name);
  return job && commandLine(job, details.options);
}
