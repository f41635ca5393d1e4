/** Jobs with verbs that no code has seen, which must be handled by what they declare. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { memorySource } from "@areaframe/base";
import { declarationOf, findJob, performJob, runJob } from "@areaframe/jobs";
import { openResult } from "@areaframe/jobs/framework/saved-result";
import { resultToHtml } from "@areaframe/report/html";
import { resultToText } from "@areaframe/report/text";
import { areaLayer, resultToCsv } from "@areaframe/tables/write";
import { expect, test, vi } from "vitest";
import { resultSchema } from "../apps/api/src/openapi/components.ts";
import { saveResult } from "../apps/cli/src/save-result.ts";
import { scratch } from "./support/command.ts";

vi.mock("../packages/jobs/src/framework/job-list.ts", async (original) => {
  const { countRows, unitRows, unitsDrawn } = await import("@areaframe/base");
  const real = await original();
  const job = (name, declared, rows, details = {}, files = undefined) => ({
    name,
    order: 999,
    options: { blind: real.drawPoints.options.blind },
    confidential: [],
    ...declared,
    load: async () => ({ run: async () => ({ rows, details: { summary: ["Done."], ...details }, files }) }),
  });
  const farms = [{ farm: "Miller farm", stratum: "north" }];
  const strata = [{ stratum: "Miller stratum", size: 9, n: 1 }];
  return {
    ...real,
    audit: job(
      "audit",
      {
        kind: "other",
        rows: { name: "checks", fields: { input: "text", change: "number?" } },
        method: "Each input was read again.",
        next: "mend what changed.",
      },
      Array.from({ length: 25 }, (_, i) => ({ input: `file-${i}`, change: i })),
    ),
    blend: job(
      "blend",
      { kind: "measure", rows: countRows, formats: ["tif"] },
      [{ zone: "A", stratum: null, class: "1", pixels: 4, hectares: 2 }],
      {},
      { tif: async () => [Buffer.from("II*")] },
    ),
    pick: job("pick farms", { kind: "draw", rows: unitRows, confidential: [unitsDrawn] }, farms),
    list: job(
      "list farms",
      {
        kind: "other",
        rows: unitRows,
        confidential: [{ part: "details.strata", what: "The strata", when: "blind" }],
      },
      farms,
      { strata },
    ),
  };
});

const run = (name, options = {}) => runJob(findJob(name), options);
const reopened = (result) =>
  openResult(memorySource({ name: "r.json", bytes: new TextEncoder().encode(JSON.stringify(result)) }));

test("a new verb is no draw: its rows are shown whole, with its method and its advice", async () => {
  const result = reopened(await run("audit"));
  expect(resultToText(result)).toMatch(/file-24 +24\n\nNext: mend what changed\.\n$/);
  const page = resultToHtml(result);
  expect(page).toContain("file-24");
  expect(page).toContain("Each input was read again.");
  expect(page).not.toContain("confidential");
});

test("its own shape of rows gives the check of a saved result, the header and the API's schema", async () => {
  const result = await run("audit");
  const { rows } = declarationOf(result);
  expect(() => reopened({ ...result, rows: [{ input: "a", change: "2" }] })).toThrow("rows[0].change");
  expect(resultToCsv({ ...result, rows: [] }, rows)).toBe("input,change\n");
  expect(resultSchema(rows).properties.rows.items.required).toEqual(["input", "change"]);
});

test("a job with the rows of count gets their table, figure and layer", async () => {
  const result = await run("blend");
  expect(resultToText(result)).toContain("Pixels and ground area");
  expect(resultToHtml(result)).toContain("Mapped area of each class");
  const { names } = areaLayer(result, declarationOf(result).rows, [{ id: "A", geometry: null }]);
  expect(names).toEqual(["zone", "class_1_pixels", "class_1_hectares"]);
});

test("a job may be saved in a format of its own, but not from a saved result", async () => {
  const made = await performJob(findJob("blend"), {});
  const path = join(scratch(), "blend.tif");
  await saveResult([path], made, {});
  expect(readFileSync(path, "utf8")).toBe("II*");
  await expect(saveResult([path], { result: made.result }, {})).rejects.toThrow("Run blend again");
  await expect(saveResult([path], { result: await run("audit") }, {})).rejects.toThrow(
    "End the name with .csv",
  );
});

test("a draw by another name keeps its units out of the report, and keeps a sheet that it replaces", async () => {
  const result = await run("pick farms");
  expect(resultToHtml(result)).not.toContain("Miller");
  expect(resultToHtml(result)).toContain("The units drawn are confidential");
  const copiesAfter = async (saved) => {
    const path = join(scratch(), "sheet.csv");
    writeFileSync(path, "farm,corn\nMiller farm,12\n");
    return saveResult([path], { result: saved }, {}, [path]);
  };
  expect(await copiesAfter(result)).toHaveLength(1);
  expect(await copiesAfter(await run("list farms"))).toEqual([]);
});

test("a part may be confidential under an option alone", async () => {
  expect(resultToHtml(await run("list farms"))).toContain("Miller stratum");
  const page = resultToHtml(await run("list farms", { blind: true }));
  expect(page).not.toContain("Miller stratum");
  expect(page).toContain("The strata are confidential");
  expect(page).toContain("Miller farm");
});

test.each(["survey farms", "estimate farms", "constructor"])(
  "a result of the unknown job %s opens and prints, and its report lists nothing",
  async (job) => {
    const result = reopened({ ...(await run("list farms")), job });
    expect(resultToText(result)).toContain("Miller farm");
    expect(resultToHtml(result)).not.toContain("Miller");
    expect(resultToHtml(result)).toContain("a job that this release does not know");
  },
);
