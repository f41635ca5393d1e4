/** From job to job in the page. The figures are the manual's, which test/docs.test.ts holds to the command's. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { resultOf, root } from "./support/command.ts";
import { testNeeding } from "./support/needs.ts";
import { visit } from "./support/page.ts";

const test = testNeeding("chromium");
const example = (path) => join(root, "examples", path);
const manual = (name) => readFileSync(join(root, `docs/tutorial-${name}.md`), "utf8").replace(/\s+/g, " ");
const rowsOf = (path) => JSON.parse(readFileSync(path, "utf8")).rows;

test("a frame leads to a draw, to acreage, to a second year and to verify", async () => {
  const { page, shown, field, enter, run, answer, goOn, save, faults } = await visit("frame");
  page.on("dialog", (dialog) => dialog.accept());
  const runAsInManual = async (options) => {
    await enter(options);
    await run();
    expect(manual("survey")).toContain(await answer());
  };
  await runAsInManual({
    raster: example("acreage/simulated-map.tif"),
    areas: example("acreage/counties.geojson"),
    areaId: "county",
    segmentSize: 256,
    classes: "wheat=24",
    stratifyBy: "4,24,61",
    breaks: "0.4,0.75",
    truth: example("acreage/simulated-ground.tif"),
  });
  await goOn("draw-stratified", /Draw segments/);
  await runAsInManual({ n: 130, selection: "balanced", seed: 1 });
  const report = readFileSync(await save("HTML report"), "utf8");
  expect(report).toContain("the sample as “segments”");
  expect(report.replace(/<(pre|style)>.*?<\/\1>/gs, "")).not.toMatch(/--[a-z]/);
  const sheet = await save("Excel workbook");

  await goOn("acreage");
  expect([await field("keepReports").isVisible(), await field("benchmark").isVisible()]).toEqual([
    true,
    false,
  ]);
  await runAsInManual({ segments: sheet, y: "true_wheat", classes: 24, keepReports: true });
  await goOn("draw-stratified", /Rotate/);
  await enter({ keep: 0.8, seed: 2 });
  await run();
  const secondSheet = example("second-year/simulated-sheet-2.csv");
  const segmentsIn = (path) => readFileSync(path, "utf8").match(/^\d+(?=,)/gm);
  const rotated = await save("CSV");
  expect(rotated).toMatch(/stratified-2\.csv$/);
  expect(segmentsIn(rotated)).toEqual(segmentsIn(secondSheet));

  await goOn("acreage");
  expect(await shown.locator(".awaited").count(), "last year's map and sheet are not used again").toBe(2);
  await runAsInManual({ raster: example("second-year/simulated-map-2.tif"), segments: secondSheet });
  expect(await shown.frameLocator(".report").locator("main").textContent()).toContain("29,700 to 56,800");
  await goOn("verify", /Verify/);
  await run();
  expect(await answer()).toContain("is verified. Its 5 inputs are as recorded.");
  expect(faults).toEqual([]);
});

// The manual does not print the first sentence of the steps that are left out.
test.each([
  ["I have a map", "map", 4, []],
  ["I run a field survey", "survey", 7, []],
  ["Forest change", "change", 8, [6]],
])(
  "the tutorial “%s” goes from its button to its end, with the manual's figures",
  async (title, name, steps, unprinted) => {
    const { page, shown, button, field, run, answer, save, faults } = await visit("overview");
    page.on("dialog", (dialog) => dialog.accept());
    await button(title).click();
    let sheet;
    for (let step = 1; step <= steps; step++) {
      await shown.getByText(`Step ${step} of ${steps}`).waitFor();
      if (await shown.locator(".awaited").count()) await field("segments").setInputFiles(sheet);
      await run();
      if (step === steps) break;
      if (!unprinted.includes(step)) expect(manual(name)).toContain(await answer());
      if ((await answer()).startsWith("Drew")) sheet = await save("CSV");
      await shown.getByRole("button", { name: /^Go on/ }).click();
    }
    expect(await answer()).toContain("is verified.");
    expect(faults).toEqual([]);
  },
);

test("each draw leads to its own estimate, with the design filled in", async () => {
  const { page, shown, enter, run, answer, goOn, save } = await visit("overview");
  const draw = async (design, nth = 0) => {
    await page.click(`nav a[href="#draw-${design}"]`);
    await run(page.locator(`#draw-${design} [data-example]`).nth(nth));
  };
  page.on("dialog", (dialog) => dialog.accept());
  const phases = { segment: "segment", populationSegments: 300, sampledSegments: 60 };
  const cases = [
    ["stratified", "sample.csv", { y: "corn" }, "--y corn --stratum stratum --weight weight"],
    ["pps", "sample.csv", { y: "tobacco" }, "--y tobacco --stratum district --psu county --weight weight"],
    [
      "two-phase",
      "tracts.csv",
      { y: "december", ...phases },
      "--y december --stratum stratum --segment segment --population-segments 300 --sampled-segments 60",
    ],
  ];
  for (const [design, file, options, flags] of cases) {
    const sample = example(`${design}/${file}`);
    await draw(design);
    await goOn(`estimate-${design}`);
    await enter({ sample, ...options });
    await run();
    expect(rowsOf(await save("JSON"))).toEqual(
      resultOf(["estimate", design, sample, ...flags.split(" ")]).rows,
    );
  }
  await draw("adaptive");
  await goOn("draw-adaptive");
  await enter({ sample: example("adaptive/first-visit.csv"), condition: ">=3" });
  await run();
  expect(await answer()).toContain("still to visit");
  expect(await shown.getByRole("button", { name: /^Next: Estimate/ }).count()).toBe(0);
  await draw("adaptive", 2);
  await goOn("estimate-adaptive");
  await run();
  expect(await answer()).toContain("The total of count is 890 (95% interval 340 to 1,580)");
});
