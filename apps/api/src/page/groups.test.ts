import { jobs } from "@areaframe/jobs";
import { expect, test } from "vitest";
import { jobGroups } from "./groups.ts";

test("each job is listed once, under what its user has", () => {
  const places = jobGroups.flatMap((group) => group.jobs.map(({ name }) => [name, group.title]));
  expect(places).toHaveLength(jobs.length);
  expect(Object.fromEntries(places)).toMatchObject({
    "draw points": "Only a map",
    "estimate map-accuracy": "A map and labelled points",
    acreage: "A map and surveyed segments",
    "estimate small-area": "A table of plots",
    "estimate area-level": "Published estimates",
    "evaluate stratified": "A survey to plan",
  });
});
