import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectClose } from "../../../../../test/support/close.ts";
import { estimateYear, frameOf, landOf, sampleOf } from "./testing/years.ts";

const find = ({ rows }, measure, estimator, area = null, district = null) =>
  rows.find(
    (row) =>
      (row.measure ?? "area") === measure &&
      row.estimator === estimator &&
      row.area === area &&
      (area !== null || (row.district ?? null) === district),
  );
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const first = await estimateYear(0);
const second = await estimateYear(1, { previous: first, keepReports: false });

// From a separate implementation in numpy: D, V(D), D's half-width, K, C, V(C), C's change and its variance.
const expected = [
  [
    240.6120023244821, 46541.62842138251, 437.1208103825875, 0.837713900830596, 8676.575207171278,
    87633.38460581518, 425.4283572341701, 6399.676413456651,
  ],
  [
    931.5888045038264, 79397.45655898878, 570.5435280181445, 0.7076143527266603, 9181.899253119745,
    78021.71881477741, 505.32404594846776, 14262.104107704938,
  ],
];

function expectRegion(result, figures) {
  const [change, level, moved] = [
    find(result, "change", "hierarchical"),
    find(result, "area", "composite"),
    find(result, "change", "composite"),
  ];
  const weight = result.details.change[0].compositeWeight;
  const found = [
    change.estimate,
    change.variance,
    change.upper - change.estimate,
    weight,
    level.estimate,
    level.variance,
    moved.estimate,
    moved.variance,
  ];
  for (const [i, value] of found.entries()) expectClose(value, figures[i], 1e-8, String(i));
}

test("the region's change and its composite, over three years", async () => {
  expectRegion(second, expected[0]);
  expectRegion(await estimateYear(2, { previous: second }), expected[1]);
  expect(JSON.parse(JSON.stringify(second))).toEqual(second);
  expect(second.details.summary[0]).toMatch(
    /wheat.* previous survey is \+240 \(95% interval .200 to 680\)\.$/,
  );
  expect(second.details.summary[1]).toMatch(/^25 of the 33 segments/);
});

test("reports that an earlier release kept still serve", async () => {
  const bytes = readFileSync(
    new URL("../../../../../test/fixtures/kept-reports/second-year.json", import.meta.url),
  );
  const third = await estimateYear(2, { previous: { name: "second-year.json", bytes } });
  expectRegion(third, expected[1]);
});

test("every change is the difference of the published figures, and the composite adds up", async () => {
  const options = { district: "district", estimator: ["hierarchical", "eblup", "direct", "composite"] };
  for (const statistic of ["total", "mean"]) {
    const before = await estimateYear(0, { ...options, statistic, estimator: options.estimator.slice(0, 3) });
    const after = await estimateYear(1, { ...options, statistic, previous: before });
    const changes = after.rows.filter(({ measure }) => measure === "change");
    expect(changes).toHaveLength(4 * 9);
    for (const { estimator, area, district, estimate, se } of changes) {
      const earlier = find(
        before,
        "area",
        estimator === "composite" ? "hierarchical" : estimator,
        area,
        district,
      );
      expectClose(estimate, find(after, "area", estimator, area, district).estimate - earlier.estimate);
      expect(se).toBeGreaterThan(0);
    }
  }
  const counties = second.rows.filter(
    (row) => row.estimator === "composite" && row.measure === "area" && row.area,
  );
  expectClose(
    counties.reduce((total, { estimate }) => total + estimate, 0),
    expected[0][4],
  );
});

/** The estimates from the differences of the segments that are in both samples. */
function estimateMatched(before, after) {
  const earlier = new Map(before.map((row) => [row.segment, row]));
  const sample = after.flatMap((row) => {
    const own = earlier.get(row.segment);
    return own ? { ...row, wheat: row.wheat - own.wheat, x: row.x - own.x } : [];
  });
  const frame = frameOf(1).map((cell, i) => ({ ...cell, x: cell.x - frameOf(0)[i].x }));
  return estimateYear(1, { sample, frame });
}

test("a county's variance is that of its matched differences, plus its distance from them squared", async () => {
  const matched = await estimateMatched(sampleOf(0), sampleOf(1));
  for (const county of "ABCDEF") {
    const [own, change] = [
      find(matched, "area", "hierarchical", county),
      find(second, "change", "hierarchical", county),
    ];
    expectClose(change.variance, own.variance + (change.estimate - own.estimate) ** 2);
    expect(change.n).toBe(own.n);
    // One stratum has few matches, so the interval stays Student's.
    expectClose((change.upper - change.estimate) / change.se, (own.upper - own.estimate) / own.se);
  }
});

test("with enough matches, its limits go no further than is needed to take in their interval", async () => {
  const [before, after] = [0, 1].map((year) => landOf(year).filter((_, i) => (i + 2 * year) % 13 < 5));
  const matched = await estimateMatched(before, after);
  const previous = await estimateYear(0, { sample: before });
  const robust = await estimateYear(1, { sample: after, previous });
  const textbook = await estimateYear(1, { sample: after, previous, interval: "textbook" });
  const narrowed = [..."ABCDEF"].filter((county) => {
    const own = find(matched, "area", "hierarchical", county);
    const [change, plain] = [robust, textbook].map((result) =>
      find(result, "change", "hierarchical", county),
    );
    const student = (change.se * (own.upper - own.estimate)) / own.se;
    const reach = Math.max(own.upper - change.estimate, change.estimate - own.lower);
    expectClose(change.upper - change.estimate, Math.min(student, reach));
    expectClose(change.estimate - change.lower, Math.min(student, reach));
    expect(plain.upper - plain.estimate).toBeGreaterThan(1.96 * plain.se);
    return reach < student;
  });
  expect(narrowed.length).toBeGreaterThan(0);
});

test("districts that are new this year take last year's counties", async () => {
  const after = await estimateYear(1, { previous: first, district: "district" });
  const [a, b] = ["A", "B"].map((county) => find(after, "change", "hierarchical", county).estimate);
  expectClose(find(after, "change", "hierarchical", null, "west").estimate, a + b);
});

test("a stratum with no match gets the worst case, and the counties no credit", async () => {
  const after = await estimateYear(1, { previous: first, sample: sampleOf(1, [4, 30]) });
  const region = find(after, "change", "hierarchical");
  expectClose(region.variance, 122295.5464766723);
  expectClose(region.upper - region.estimate, 708.5360159355002, 1e-8);
  const levels = [first, after].map((own) => find(own, "area", "hierarchical", "A").variance);
  expectClose(find(after, "change", "hierarchical", "A").variance, levels[0] + levels[1]);
  expect(codes(after)).toContain("little-overlap");
  expect(find(after, "area", "composite")).toBeUndefined();
});

test("a stratum with much of the crop and under twenty matches is named", () => {
  expect(second.warnings.find(({ code }) => code === "little-overlap").message).toMatch(
    /"wheat" is in strata "a" and "b"/,
  );
});

test("so is one with over twenty, if they are a small part of all the matches", async () => {
  // Stratum b has about 42% of the crop. Its 22 matches are 14% of all, and 60 are 31%.
  const warns = async (inB) => {
    const sampleIn = (year) => [...landOf(year).slice(0, 135), ...landOf(year).slice(140, 140 + inB)];
    const previous = await estimateYear(0, { sample: sampleIn(0) });
    return codes(await estimateYear(1, { sample: sampleIn(1), previous })).includes("little-overlap");
  };
  expect([await warns(22), await warns(60)]).toEqual([true, false]);
});

test("two official totals differ by what they say, with their own errors", async () => {
  const before = await estimateYear(0, { benchmark: 8000, benchmarkSe: 30 });
  const after = await estimateYear(1, { benchmark: 8500, benchmarkSe: 40, previous: before });
  expect(find(after, "change", "hierarchical")).toMatchObject({
    estimate: 500,
    se: 50,
    flags: ["official-total"],
  });
  expect(find(after, "area", "composite")).toBeUndefined();
});

test("the order of the rows and the spelling of the names do not matter", async () => {
  const sample = sampleOf(1)
    .reverse()
    .map((row) => ({ ...row, id: String(row.segment).padStart(4, "0"), segment: undefined }));
  expectRegion(
    await estimateYear(1, { previous: first, sample, frame: frameOf(1).reverse(), segmentId: "id" }),
    expected[0],
  );
});

test("the only variable of each year is one thing, whatever its name", async () => {
  const sample = sampleOf(1).map((row) => ({ ...row, wheat2: row.wheat }));
  const renamed = await estimateYear(1, { previous: first, sample, y: "wheat2" });
  expectRegion(renamed, expected[0]);
  expect(codes(renamed)).toContain("variables-differ");
  const both = await estimateYear(1, { previous: first, sample, y: ["wheat2", "wheat"] });
  expect(both.details.change.map(({ variable }) => variable)).toEqual(["wheat"]);
  expect(codes(both)).toContain("variables-differ");
});

const edited = (rows, edit) => rows.map((row, i) => ({ ...row, ...edit(row, i) }));
const renamed = (rows) => edited(rows, ({ stratum }) => ({ stratum: stratum === "b" ? "c" : stratum }));
const { reports } = first.details;
const keeping = (own) => ({ previous: { ...first, details: { ...first.details, reports: own } } });

test.each([
  [
    "another frame",
    { frame: edited(frameOf(1), ({ size }, i) => ({ size: size + Number(i === 0) })) },
    /has 24 segments for area "A" in stratum "a", and this year has 25/,
  ],
  [
    "other strata",
    { frame: renamed(frameOf(1)), sample: renamed(sampleOf(1)) },
    /strata that this year lacks: "b"/,
  ],
  [
    "a segment in another stratum",
    { sample: edited(sampleOf(1), (_, i) => i === 0 && { stratum: "b" }) },
    /segment "45" in stratum "a"/,
  ],
  [
    "a segment in another county",
    { sample: edited(sampleOf(1), (_, i) => i === 0 && { county: "A" }) },
    /segment "45" in area "C"/,
  ],
  ["means beside totals", { statistic: "mean" }, /made with --statistic "total"/],
  ["a repeated name", { sample: edited(sampleOf(1), (_, i) => i === 1 && { segment: 45 }) }, /is also on/],
  ["no names", { sample: sampleOf(1).map(({ segment: _, ...row }) => row) }, /--segment-id is needed/],
  ["no reports", keeping(undefined), /again with --keep-reports/],
  [
    "damaged reports",
    keeping({ ...reports, segments: reports.segments.slice(1) }),
    /is damaged at details.reports/,
  ],
  [
    "an estimator that last year lacks",
    { previous: { ...first, rows: [] } },
    /lacks the rows of "wheat" by hierarchical/,
  ],
  ["a composite of one year", { previous: undefined, estimator: "composite" }, /composite needs last year's/],
])("refuses %s", async (_, options, message) => {
  await expect(estimateYear(1, { previous: first, ...options })).rejects.toThrow(message);
});

test("reports are kept only when asked for", async () => {
  const plain = await estimateYear(0, { keepReports: false });
  expect(plain.details.reports).toBeUndefined();
  expect(plain.rows).toEqual(first.rows);
  expect(second.details.options.keepReports).toBe(true);
  expect(second.details.reports.notice).toMatch(/^Confidential/);
});
