/** The jobs by what a visitor has. A job's place follows from its definition, so a new one needs no line here. */
import { type Job, jobs } from "@areaframe/jobs";

const titles = {
  map: "Only a map",
  points: "A map and labelled points",
  segments: "A map and surveyed segments",
  plots: "A table of plots",
  published: "Published estimates",
  planning: "A survey to plan",
  saved: "A saved result",
};

function groupOf({ kind, argument, options }: Job): keyof typeof titles {
  if (argument === "raster" || kind === "measure") return "segments" in options ? "segments" : "map";
  if (argument === "result") return "saved";
  if (kind !== "estimate") return "planning";
  return "reference" in options ? "points" : "se" in options ? "published" : "plots";
}

export const jobGroups: { title: string; jobs: Job[] }[] = Object.entries(titles).map(([group, title]) => ({
  title,
  jobs: jobs.filter((job) => groupOf(job) === group),
}));
