/** Every job, a line for each folder. A `jobs.ts` exports nothing but jobs, each under its name in the library. */
export * from "../designs/adaptive/jobs.ts";
export * from "../designs/area-level/jobs.ts";
export * from "../designs/map-accuracy/jobs.ts";
export * from "../designs/pps/jobs.ts";
export * from "../designs/small-area/jobs.ts";
export * from "../designs/stratified/jobs.ts";
export * from "../designs/two-phase/jobs.ts";
export * from "../maps/acreage/jobs.ts";
export * from "../maps/average/jobs.ts";
export * from "../maps/count/jobs.ts";
export * from "../maps/frame/jobs.ts";
export * from "../maps/points/jobs.ts";
