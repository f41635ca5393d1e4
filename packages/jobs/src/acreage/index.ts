import type { Job } from "../job.ts";
import { acreageJob } from "./acreage-job.ts";

export const jobs: Job[] = [acreageJob];
