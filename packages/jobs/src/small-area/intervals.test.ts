import { sum } from "@areaframe/core/statistics";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import recorded from "./fixtures/hierarchical.json" with { type: "json" };
import { counted, counts, estimate, frame, sample } from "./testing/estimate.ts";

const grouped = await estimate({ district: "district" });
const rowsOf = ({ rows }, name) => rows.filter(({ estimator }) => estimator === name);

describe("with districts", () => {
  // Recorded by fixtures/record-hierarchical.R. Its grid for λ is twenty times as fine, and has no cut-off.
  test.each(Object.keys(recorded))("%s matches the formulas on whole matrices", async (name) => {
    const { rows } = await estimate({ district: "district", estimator: name });
    const isModel = name.startsWith("hierarchical");
    expect(rows).toHaveLength(recorded[name].length);
    rows.forEach((row, i) => {
      expectClose(row.estimate, recorded[name][i][0], isModel ? 2e-4 : 1e-9);
      expectClose(row.variance, recorded[name][i][1], isModel || row.n === 0 ? 1e-2 : 2e-3);
    });
    if (isModel) expectClose(rows.at(-1).variance, recorded[name].at(-1)[1]);
  });

  test("areas come first, then districts, then the region, and each is the sum of its parts", () => {
    for (const name of new Set(grouped.rows.map(({ estimator }) => estimator))) {
      const rows = rowsOf(grouped, name);
      expect(rows.slice(11).map(({ area, district }) => [area, district])).toEqual([
        ["Willow", "South"],
        [null, "North"],
        [null, "Central"],
        [null, "South"],
        [null, null],
      ]);
      for (const { district, estimate: total } of rows.slice(12)) {
        const parts = rows.slice(0, 12).filter((row) => district === null || row.district === district);
        expectClose(total, sum(parts.map((row) => row.estimate ?? 0)), 1e-9, name);
      }
    }
  });

  test("the areas' rows are as without them", async () => {
    const rows = grouped.rows.filter(({ area, district }) => area !== null || district === null);
    expect(rows.map(({ district: _, ...row }) => row)).toEqual((await estimate()).rows);
  });

  test("one district of all the areas has the region's variance", async () => {
    const result = await estimate({
      frame: frame.map((row) => ({ ...row, district: "all" })),
      district: "district",
      estimator: "direct,separate,combined,eblup,hierarchical,survey-regression",
    });
    const [districts, regions] = ["all", null].map((name) =>
      result.rows.filter(({ area, district }) => area === null && district === name),
    );
    for (const [i, region] of regions.entries())
      expectClose(districts[i].variance, region.variance, 1e-9, region.estimator);
  });

  test("an area in two districts, or in none, is named", async () => {
    const split = frame.with(1, { ...frame[1], district: "South" });
    await expect(estimate({ frame: split, district: "district" })).rejects.toThrow(
      /"Alder" in a second district/,
    );
    const labelled = sample.map((row) => ({ ...row, part: "one" }));
    await expect(estimate({ sample: labelled, district: "part" })).rejects.toThrow(/no district for "Birch"/);
  });
});

test("direct has its area's segments less their strata as degrees of freedom, and the textbook the design's", async () => {
  const own = sample.filter(({ county }) => county === "Aspen");
  const multiple = ({ at }) =>
    (at("Aspen", "direct").upper - at("Aspen", "direct").estimate) / at("Aspen", "direct").se;
  // R: qt(0.975, 1:8) and qt(0.975, 57).
  const t = [12.7062047, 4.3026527, 3.1824463, 2.7764451, 2.5705818, 2.4469119, 2.3646243, 2.3060041];
  expectClose(
    multiple(await estimate()),
    t[own.length - new Set(own.map(({ stratum }) => stratum)).size - 1],
    1e-7,
  );
  expectClose(multiple(await estimate({ interval: "textbook" })), 2.0024655, 1e-7);
});

test("no lower limit of an amount is below zero, unless the textbook's is asked for", async () => {
  const cut = grouped.rows.filter(({ flags }) => flags.includes("lower-limit-zero"));
  expect(cut.length).toBeGreaterThan(0);
  expect(cut.map(({ lower }) => lower)).toEqual(cut.map(() => 0));
  expect(grouped.rows.filter(({ lower }) => lower < 0)).toEqual([]);
  expect((await estimate({ interval: "textbook" })).rows.some(({ lower }) => lower < 0)).toBe(true);
});

test("a benchmark's CV adds to each area's in quadrature", async () => {
  const { at, codes } = await estimate({ benchmark: 65000, benchmarkSe: 3250 });
  expectClose(at("Oak", "hierarchical").cv, Math.hypot(grouped.at("Oak", "hierarchical").cv, 0.05));
  expect(at(null, "hierarchical")).toMatchObject({ estimate: 65000, se: 3250, flags: ["official-total"] });
  expect(codes).toEqual([]);
});

test("cloud widens the error of the area under it alone", async () => {
  const clouded = counts.flatMap((row) =>
    row.zone === "Oak" && row.class === 24
      ? [row, { ...row, class: "nodata", pixels: 80_000, hectares: 7200 }]
      : row,
  );
  const [robust, textbook] = await Promise.all(
    [{}, { interval: "textbook" }].map((own) => estimate({ ...counted, frame: clouded, ...own })),
  );
  const { variance, components } = robust.at("Oak", "hierarchical");
  expect(components.unseen).toBeGreaterThan(0.1 * variance);
  expectClose(variance - components.unseen, textbook.at("Oak", "hierarchical").variance);
  expect(robust.at("Oak", "direct").variance).toBe(textbook.at("Oak", "direct").variance);
});

test("a frame in other units flags every row that uses the map, and the lead stays", async () => {
  const inHectares = frame.map((row) => ({ ...row, mean_wheat_pixels: 0.09 * row.mean_wheat_pixels }));
  const { rows, codes, details } = await estimate({ frame: inHectares });
  const unflagged = rows.filter(({ flags }) => !flags.includes("x-total-mismatch"));
  expect([...new Set(unflagged.map(({ estimator }) => estimator))]).toEqual(["direct", "synthetic"]);
  expect(codes).toContain("x-total-mismatch");
  expect(details.recommended).toBe("hierarchical");
});

test.each([
  ["weights-ignored", "--weight", (_, i) => ({ SamplingWeight: 10 + i })],
  ["clusters-ignored", "--cluster", (_, i) => ({ plot_id: Math.floor(i / 4) })],
])("an unused column gives %s, which names %s", async (code, option, columnOf) => {
  const { warnings } = await estimate({ sample: sample.map((row, i) => ({ ...row, ...columnOf(row, i) })) });
  expect(warnings).toEqual([{ code, message: expect.stringContaining(option) }]);
});

test("weights that follow the strata, and a segment's own number, raise no doubt", async () => {
  const drawn = sample.map((row, i) => ({
    ...row,
    weight: row.stratum,
    segment: i,
    plot_area: 2.5 + (i % 2),
  }));
  expect((await estimate({ sample: drawn })).codes).toEqual([]);
});

describe("a small area whose one segment is in the stratum that has little of its crop", () => {
  const added = [
    { county: "Yew", stratum: 11, segments: 3, mean_wheat_pixels: 2500 },
    { county: "Yew", stratum: 20, segments: 1, mean_wheat_pixels: 10 },
  ];
  const options = {
    frame: [...frame, ...added],
    sample: [...sample, { county: "Yew", stratum: 20, wheat: 1, wheat_pixels: 10 }],
  };

  test("is flagged, and counted in the summary", async () => {
    const { at, details } = await estimate(options);
    for (const name of ["hierarchical", "survey-regression"])
      expect(at("Yew", name).flags).toContain("mostly-unsampled");
    for (const area of ["Oak", "Birch", null])
      expect(at(area, "hierarchical").flags).not.toContain("mostly-unsampled");
    expect(details.summary[1]).toMatch(/\d mostly unsampled/);
  });

  test("has no limit above its land, once the segments' size is known", async () => {
    const sized = { ...options, segmentSize: 170 };
    const cut = await estimate(sized);
    for (const { upper } of cut.rows.filter(({ area }) => area === "Yew"))
      expect(upper ?? 0).toBeLessThanOrEqual(680);
    expect(cut.at("Yew", "survey-regression")).toMatchObject({
      upper: 680,
      flags: expect.arrayContaining(["upper-limit-land"]),
    });
    expect((await estimate({ ...sized, statistic: "mean" })).at("Yew", "survey-regression").upper).toBe(170);
    // Reports above a segment's size are no areas in hectares.
    for (const other of [options, { ...sized, interval: "textbook" }, { ...sized, segmentSize: 20 }])
      expect((await estimate(other)).at("Yew", "survey-regression").upper).toBeGreaterThan(680);
  });
});
