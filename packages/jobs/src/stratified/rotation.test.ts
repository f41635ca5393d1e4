import { findJob, runJob } from "@areaframe/jobs";
import { expect, test } from "vitest";

const frame = Array.from({ length: 300 }, (_, i) => ({
  segment: i + 1,
  stratum: i % 3 ? "grass" : "crop",
  row: Math.floor(i / 20),
  col: i % 20,
}));
const draw = (options) =>
  runJob(findJob("draw stratified"), { frame, stratum: "stratum", seed: 1, ...options });
const first = async (options) => (await draw({ n: "crop=20,grass=10", ...options })).rows;
const ids = (rows) => rows.map(({ segment }) => segment);

test("keeps the share in each stratum, and says which segments are new and since when", async () => {
  const one = (await first()).map((row) => ({ ...row, wheat: 12 }));
  const { rows: two, details } = await draw({ previous: one, keep: 0.8 });
  const kept = two.filter(({ segment }) => ids(one).includes(segment));
  expect(["crop", "grass"].map((name) => kept.filter(({ stratum }) => stratum === name).length)).toEqual([
    16, 8,
  ]);
  expect(two).toHaveLength(30);
  for (const row of two) {
    expect(row).toEqual({
      ...frame[row.segment - 1],
      weight: row.stratum === "crop" ? 5 : 20,
      round: 2,
      ...(kept.includes(row) ? { rotation: "kept", since: 1 } : { rotation: "new", since: 2 }),
    });
  }
  expect(details.rotation).toEqual({ round: 2, kept: 24, added: 6, dropped: 6 });
  const { rows: three } = await draw({ previous: two.toReversed(), keep: 0.8 });
  expect([1, 2, 3].map((round) => three.filter(({ since }) => since === round).length)).toEqual([18, 6, 6]);
});

test("--n changes the sizes, and all or none may be kept", async () => {
  const previous = await first();
  const larger = await draw({ previous, keep: 1, n: "crop=25,grass=5" });
  expect(larger.details.rotation).toEqual({ round: 2, kept: 25, added: 5, dropped: 5 });
  expect((await draw({ previous, keep: 0 })).details.rotation.kept).toBe(0);
});

test("a balanced rotation gives up the mark that earns smaller errors", async () => {
  const previous = await first({ selection: "balanced" });
  const { rows } = await draw({ previous, keep: 0.5, selection: "balanced" });
  expect(previous[0]).toHaveProperty("selection");
  expect(rows[0]).not.toHaveProperty("selection");
  expect(rows.filter(({ rotation }) => rotation === "kept")).toHaveLength(15);
});

test("a frame with no identifier is matched by its first columns, and keeps its own since", async () => {
  const grid = frame.map(({ row, col, stratum }) => ({ row, col, stratum, since: 1999 }));
  const two = await draw({ frame: grid, previous: await first({ frame: grid }), keep: 0.8 });
  const three = await draw({ frame: grid, previous: two.rows, keep: 1 });
  expect(three.rows).toEqual(two.rows.map((row) => ({ ...row, round: 3, rotation: "kept" })));
});

test("another frame, other strata or a damaged sheet is refused", async () => {
  const previous = await first();
  const unsampled = frame.find(
    ({ segment, stratum }) => stratum === "crop" && !ids(previous).includes(segment),
  );
  const refusals = [
    [{ frame: frame.map((row) => ({ ...row, segment: 301 - row.segment })) }, /differs from/],
    [{ frame: frame.map((row) => ({ ...row, stratum: row.col < 7 ? "crop" : "grass" })) }, /differs from/],
    [{ frame: frame.filter((row) => row !== unsampled) }, /"crop" has 99 units and the sheet 20/],
    [{ frame: [...frame, { segment: 301, stratum: "town", row: 0, col: 0 }] }, /"town" has 1 unit/],
    [{ stratum: undefined }, /the frame has 300 units/],
    [{ previous: previous.slice(1) }, /every row of the sheet/],
    [{ previous: [...previous, previous[0]] }, /Give each unit once/],
    [{ previous: previous.map(({ weight: _, ...row }) => row) }, /lacks the column "weight"/],
    [{ previous: previous.map((row) => ({ ...row, round: 2, since: 2019 })) }, /not a round from 1 to 2/],
    [{ selection: "systematic" }, /cannot be rotated/],
    [{ keep: undefined }, /--previous needs --keep/],
    [{ keep: 80 }, /at most 1/],
    [{ previous: undefined, keep: undefined }, /--n is needed/],
  ];
  for (const [options, message] of refusals)
    await expect(draw({ previous, keep: 0.8, ...options })).rejects.toThrow(message);
});

test("a sheet whose weights a spreadsheet has rounded to whole numbers still matches its frame", async () => {
  const sheet = await first({ n: "crop=17,grass=11" });
  const rounded = sheet.map((row) => ({ ...row, weight: Math.round(row.weight) }));
  expect(rounded).not.toEqual(sheet);
  const [again, expected] = await Promise.all(
    [rounded, sheet].map((previous) => draw({ previous, keep: 0.5 })),
  );
  expect(ids(again.rows)).toEqual(ids(expected.rows));
});
