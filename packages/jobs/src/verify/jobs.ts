import type { Job } from "../framework/job.ts";
import { verifyOptions } from "./options.ts";
import type { VerifyDetails, VerifyRow } from "./results.ts";

export const verify: Job<typeof verifyOptions, VerifyRow, VerifyDetails> = {
  name: "verify",
  kind: "other",
  rows: {
    name: "comparisons",
    fields: { kind: "text", name: "text", status: "text", saved: "text?", now: "text?" },
  },
  // A figure that differs may be one that its own job keeps from reports.
  confidential: [{ part: "rows", what: "The figures compared" }],
  order: 200,
  summary: "run a saved result again, and name any input or figure that differs",
  description:
    "Checks each input of a result that was saved as JSON against its recorded size and SHA-256, runs the job again, and compares every figure. Inputs are sought at their recorded paths, from here and then from the result's folder. The command exits with 2 if anything differs.",
  method:
    "Each input was compared by its size and SHA-256. The job was then run again with its recorded options and seed, and each figure compared to a relative 1e-9.",
  argument: "result",
  options: verifyOptions,
  usual: ["files"],
  failed: ({ verified }) => !verified,
  follows: {
    kind: "estimate",
    lead: {
      label: "Verify it",
      advice: "A reviewer needs the same files. Run, to see what they will see.",
      takes: { result: { saved: "json" }, files: { inputs: true } },
    },
  },
  examples: [
    {
      title: "A count of a simulated map",
      options: { result: "examples/count/counted.json", files: ["examples/count/map.tif"] },
    },
  ],
  load: () => import("./verify.ts"),
};
