import { AreaframeError, type Declaration, quote, suggestNames } from "@areaframe/base";
import type { Job } from "./job.ts";
import * as named from "./job-list.ts";
import type { Lead } from "./lead.ts";

/** In the order that lists show them. */
export const jobs: readonly Job[] = Object.values(named).sort((a, b) => a.order - b.order);

export function findJob(name: string): Job {
  const job = jobs.find((candidate) => candidate.name === name);
  if (job) return job;
  const names = jobs.map((known) => known.name);
  throw new AreaframeError("usage", `There is no job ${quote(name)}. ${suggestNames(name, names)}`, {
    option: "job",
  });
}

/** Where a job's result leads: its own leads, and then those of the jobs that follow its kind. */
export function leadsOf({ leads = [], kind }: Job): Lead[] {
  const following = jobs.flatMap(({ name, follows }) =>
    follows?.kind === kind ? { ...follows.lead, job: name } : [],
  );
  return [...leads, ...following];
}

/** Nothing is known of a job from a later release, so its rows are shown plainly, and kept out of reports. */
const undeclared: Declaration = {
  kind: "other",
  rows: { name: "unknown", fields: {} },
  confidential: [{ part: "rows", what: "The rows of a job that this release does not know" }],
};

/** The one way from a name, which is all that a saved result has of its job, to what that job declares. */
export function declarationOf({ job: name }: { job: string }): Declaration {
  const { kind, rows, confidential, method, methodWith, next } =
    jobs.find((job) => job.name === name) ?? undeclared;
  return { kind, rows, confidential, method, methodWith, next };
}
