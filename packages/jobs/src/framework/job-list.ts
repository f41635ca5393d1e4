/** Every job, a line for each folder. A `jobs.ts` exports nothing but jobs, each under its name in the library. */

export * from "../acreage/jobs.ts";
export * from "../adaptive/jobs.ts";
export * from "../area-level/jobs.ts";
export * from "../average/jobs.ts";
export * from "../count/jobs.ts";
export * from "../frame/jobs.ts";
export * from "../map-accuracy/jobs.ts";
export * from "../overlay/jobs.ts";
export * from "../plan/jobs.ts";
export * from "../points/jobs.ts";
export * from "../pps/jobs.ts";
export * from "../small-area/jobs.ts";
export * from "../stratified/jobs.ts";
export * from "../two-phase/jobs.ts";
export * from "../verify/jobs.ts";
