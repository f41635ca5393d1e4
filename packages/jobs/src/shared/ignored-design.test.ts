import { expect, test } from "vitest";
import { findJob } from "../framework/catalog.ts";
import { runJob } from "../framework/run-job.ts";

const rowsOf = (count, make) => Array.from({ length: count }, (_, i) => ({ y: (i * i) % 17, ...make(i) }));
const estimate = (sample, options) =>
  runJob(findJob("estimate stratified"), { sample, y: "y", populationSize: 10_000, ...options });
const warned = async (sample, options) =>
  (await estimate(sample, options)).warnings.filter(({ code }) => /ignored|suspect/.test(code));

test.each([
  ["an identifier that repeats", (i) => ({ point_id: i % 59 }), "clusters-ignored", '--cluster "point_id"'],
  [
    "one of any name, if all repeat alike",
    (i) => ({ key: `k${i % 40}` }),
    "clusters-ignored",
    '--cluster "key"',
  ],
  [
    "places that repeat",
    (i) => ({ lon: 33.1 + (i % 59) / 1e3, lat: -13.61 }),
    "clusters-ignored",
    '--cluster "lon,lat"',
  ],
  [
    "values with equal numbers of rows",
    (i) => ({ zone: "ABCD"[i % 4] }),
    "strata-ignored",
    '--stratum "zone"',
  ],
  ["counts", (i) => ({ Freq: i % 7 }), "weights-ignored", "a row of its own"],
  [
    "a mark among the amounts",
    (i) => (i === 5 ? { y: -9999 } : {}),
    "suspect-nodata",
    "--missing=-9999 --drop-missing",
  ],
])("%s gets a warning", async (_, make, code, remedy) => {
  expect(await warned(rowsOf(120, make))).toEqual([{ code, message: expect.stringContaining(remedy) }]);
});

test("ordinary columns get none", async () => {
  const make = (i) => ({
    id: i,
    interpreter: "abcd"[i % 4],
    soil: (i * i) % 7,
    lon: i ? 33 + i / 1e3 : 0,
    lat: 0,
  });
  expect(await warned(rowsOf(120, make))).toEqual([]);
});

test("rows that were entered twice have, as clusters, the error of the rows entered once", async () => {
  const once = rowsOf(60, (i) => ({ lon: 33.1 + i / 1e3, lat: -13.61 }));
  const [single] = (await estimate(once, { statistic: "mean" })).rows;
  const [double] = (await estimate([...once, ...once], { statistic: "mean", cluster: "lon,lat" })).rows;
  expect(double.se).toBeCloseTo(single.se, 9);
});
