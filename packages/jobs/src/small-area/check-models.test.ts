import { Random } from "@areaframe/core/statistics";
import { findJob, runJob } from "@areaframe/jobs";
import { expect, test } from "vitest";

// Ten simulated areas, whose mapped means run from 5 to 248. The ground errs by up to 40% of what is mapped.
const random = new Random(1);
const frame = Array.from({ length: 10 }, (_, k) => ({ area: `a${k}`, size: 200, x: 5 + 3 * k * k }));
const sample = frame.flatMap(({ area, x: mean }) =>
  Array.from({ length: 6 }, () => {
    const x = mean * (0.5 + random.uniform());
    return { area, x, y: x * (0.6 + 0.8 * random.uniform()) };
  }),
);
const { rows, warnings } = await runJob(findJob("estimate small-area"), {
  ...{ sample, frame, area: "area", y: "y", x: "x", frameSize: "size", frameMean: "x" },
  estimator: "eblup,eblup-scaled,hierarchical",
});
const flagged = (flag) =>
  rows.filter(({ flags }) => flags.includes(flag)).map(({ estimator, area }) => `${estimator} ${area}`);

test("errors that grow with the map are flagged where they are large, for the model that ignores that", () => {
  expect(flagged("uneven-errors")).toContain("eblup a9");
  expect(flagged("uneven-errors").filter((row) => !/^eblup a[6-9]/.test(row))).toEqual([]);
  expect(warnings.map(({ code }) => code)).toContain("uneven-errors");
});
