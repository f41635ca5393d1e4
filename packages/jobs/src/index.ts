export { areaFeatures, hasAreas } from "./area-features.ts";
export { findJob, jobs } from "./catalog.ts";
export { commandOf } from "./command-of.ts";
export type { Host, Limits, Progress } from "./host.ts";
export type { Example, Job } from "./job.ts";
export { runJob, version } from "./run-job.ts";
export { commandLine, commandWords } from "./schema/command-line.ts";
export { type Field, fieldsOf, isInput } from "./schema/describe.ts";
export { parseOptions } from "./schema/parse-options.ts";
