import { setTimeout } from "node:timers/promises";
import { sentence } from "@areaframe/base";
import { findJob, jobs } from "@areaframe/jobs";
import type { ReactElement } from "react";
import { BatchStart } from "../run/batch-run.tsx";
import { JobRun, type Prepared } from "../run/job-run.tsx";
import { Menu, type MenuItem } from "../ui/menu.tsx";
import { Form } from "./form.tsx";
import { OpenPath } from "./open-path.tsx";
import { optionsFrom, packageRoot, pathFrom } from "./paths.ts";

async function prepareDemo(): Promise<Prepared> {
  const { writeDemoFiles } = await import("../../demo/demo-files.ts");
  const { withTruth } = await import("@areaframe/demo");
  // The scene is made on this thread, so the screen is drawn first.
  await setTimeout(50);
  const { options, truth } = await writeDemoFiles();
  return { options, finish: (result) => withTruth(result, truth) };
}

const jobItems: MenuItem[] = jobs.map((job) => ({
  name: job.name,
  summary: sentence(job.summary).slice(0, -1),
  description: job.description,
  screen: <Form job={job} initial={{}} />,
}));

const exampleItems: MenuItem[] = [
  ...jobs.flatMap((job) =>
    job.examples.map(({ title, options }) => ({
      name: job.name,
      summary: title,
      description: `${title.replace(/[^?]$/, "$&.")} ${job.description}`,
      screen: <Form job={job} initial={optionsFrom(packageRoot, job, options)} />,
    })),
  ),
  {
    name: "batch",
    summary: "Several jobs from one file",
    description: "Runs a file of jobs on simulated data into a folder, and lists their results.",
    screen: <BatchStart file={pathFrom(packageRoot, "examples/batch/jobs.jsonl")} />,
  },
];

const items: MenuItem[] = [
  {
    name: "Run the demo",
    summary: "Wheat in 19 Kansas counties",
    description:
      "Simulates a satellite map and a ground survey over 19 real counties, estimates the wheat in each, and sets the estimates beside the truth. Start here to see the table, the map and the scatter.",
    screen: (
      <JobRun job={findJob("acreage")} name="the demo, on a simulated map and survey" prepare={prepareDemo} />
    ),
  },
  {
    name: "Try an example",
    summary: "Each job, ready to run on small files",
    description: "Opens a job with its options filled in. Run it as it is, or change them first.",
    screen: <Menu title="Examples" items={exampleItems} />,
  },
  {
    name: "Set up a job",
    summary: "Count, evaluate, draw or estimate with your files",
    description: "Pick the files and their columns. The command that does the same is shown as you go.",
    screen: <Menu title="Jobs" items={jobItems} />,
  },
  {
    name: "Open a file",
    summary: "A saved result, a batch file or a batch's folder",
    description:
      "Opens a result that was saved as .json, runs a file of jobs, or lists what a batch has made.",
    screen: <OpenPath />,
  },
];

export function Home(): ReactElement {
  return <Menu title="How much is on the land, from ground plots and a map" items={items} />;
}
