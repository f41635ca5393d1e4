import { Random } from "@areaframe/core/statistics";
import { findJob, runJob } from "@areaframe/jobs";
import { expect, test } from "vitest";

const estimate = (options) => runJob(findJob("estimate stratified"), options);
const leadOf = ({ details }, name) => details.recommendedByVariable?.[name] ?? details.recommended;

/** A simulated survey of any design that the job takes, with two columns of numbers and two of labels. */
function surveyOf(seed) {
  const random = new Random(seed);
  const chance = (share) => random.normal() > { half: 0, few: 1.5 }[share];
  const [hasGaps, isUneven, isBalanced] = [chance("half"), seed % 5 === 0, seed % 2 === 0];
  const observed = (value) => (hasGaps && chance("few") ? "" : value);
  const sample = Array.from({ length: 48 }, (_, i) => {
    const x = Math.exp(random.normal() / 2);
    return {
      h: i % 2,
      x,
      w: isUneven ? 20 + (i % 7) : 20 + 5 * (i % 2),
      district: i % 3,
      ...(isBalanced && { lon: random.normal(), lat: random.normal(), selection: "balanced on lon and lat" }),
      corn: observed(3 * x + Math.abs(random.normal())),
      herd: observed(Math.exp(2 * random.normal())),
      cover: observed(x > 1 ? "crop" : "grass"),
      owner: observed(chance("half") ? "state" : "private"),
    };
  });
  return {
    sample,
    stratum: "h",
    weight: "w",
    dropMissing: hasGaps,
    statistic: chance("half") ? "mean" : "total",
    interval: chance("few") ? "textbook" : "robust",
    ...(seed % 3 > 0 && { x: "x", xTotal: 1200 }),
    ...(seed % 7 === 0 && { area: "district" }),
  };
}

test.each(Array.from({ length: 30 }, (_, seed) => seed + 1))(
  "each item's rows and lead are those of a call of its own, in survey %i",
  async (seed) => {
    const options = surveyOf(seed);
    const columns = ["corn", "cover", "herd", "owner"];
    const y = columns.map((_, k) => columns[(k + seed) % 4]);
    const together = await estimate({ ...options, y });
    const expected = [];
    for (const column of y) {
      const alone = await estimate({ ...options, y: column });
      for (const row of alone.rows) {
        const variable = alone.details.labels ? `${column}=${row.variable}` : column;
        expected.push({ ...row, variable });
        expect(leadOf(together, variable)).toBe(alone.details.recommended);
      }
    }
    expect(together.rows).toEqual(expected);
  },
);

test("the summary says which items take no credit for balance", async () => {
  const { details } = await estimate({ ...surveyOf(2), interval: "robust", y: ["corn", "cover"] });
  expect(details.summary.join(" ")).toContain('the errors allow for that, except those of "cover"');
});

test("a gap costs only its own column a row, and columns with the same gaps share a warning", async () => {
  const sample = [1, 2, 3, 6].map((a, i) => ({ a, b: i ? a : "", c: i ? 1 : "" }));
  const { rows, warnings } = await estimate({
    sample,
    y: ["b", "a", "c"],
    populationSize: 12,
    dropMissing: true,
  });
  expect(rows.map(({ variable, n, estimate }) => [variable, n, estimate])).toEqual([
    ["b", 3, expect.closeTo(44)],
    ["a", 4, expect.closeTo(36)],
    ["c", 3, expect.closeTo(12)],
  ]);
  expect(warnings.filter(({ code }) => code === "rows-dropped")).toHaveLength(1);
});
