/** The page keeps a visitor's work, and carries it from job to job. The maps are simulated. */
import { readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { startNode } from "./support/api.ts";
import { openPage } from "./support/browser.ts";
import { resultOf, root, scratch } from "./support/command.ts";
import { testNeeding } from "./support/needs.ts";

const test = testNeeding("chromium");
const example = (path) => join(root, "examples", path);
const map = example("count/map.tif");

async function visit(anchor, settings) {
  const { url, stop } = await startNode();
  onTestFinished(stop);
  const { page, faults } = await openPage(settings);
  await page.goto(`${url}/#${anchor}`);
  const shown = page.locator("section:not([hidden])");
  const button = (name) => shown.getByRole("button", { name, exact: true });
  const folder = scratch();
  return {
    page,
    faults,
    shown,
    button,
    field: (name) => shown.locator(`[name="${name}"]`),
    unfold: () => shown.locator("form details").evaluate((fold) => fold.setAttribute("open", "")),
    async run(start = button("Run")) {
      await start.click();
      const outcome = shown.locator(".report, .error");
      expect(await outcome.textContent()).toBe("");
    },
    async goOn(to) {
      await shown.getByRole("button", { name: /^Next/ }).click();
      await page.locator(`#${to}`).waitFor();
    },
    async save(label) {
      const [download] = await Promise.all([page.waitForEvent("download"), button(`Save ${label}`).click()]);
      const path = join(folder, download.suggestedFilename());
      await download.saveAs(path);
      return path;
    },
  };
}

test("nothing that was set is lost or changed unseen, and an old result is not saved", async () => {
  const { page, shown, button, field, run, save, faults } = await visit("draw-points");
  await run(shown.getByRole("button", { name: /without their classes/ }));
  await field("raster").setInputFiles(map);
  expect([await field("blind").isChecked(), await field("seed").inputValue()]).toEqual([true, "1"]);
  expect(await shown.getByText("Still from the example: legend.csv").isVisible()).toBe(true);
  await field("blind").uncheck();
  await run();
  await field("blind").check();
  expect(await button("Save CSV").isDisabled()).toBe(true);
  expect(await shown.getByText("The form has changed").isVisible()).toBe(true);
  await run();
  const path = await save("CSV");
  expect(path).toMatch(/map-draw-points\.csv$/);
  expect(readFileSync(path, "utf8")).toMatch(/^PLOTID,LAT,LON\s/);

  await page.reload();
  const questions = [];
  page.on("dialog", (dialog) => (questions.push(dialog.message()) < 3 ? dialog.dismiss() : dialog.accept()));
  await button("Clear").click();
  await shown.locator("[data-example]").first().click();
  expect(questions).toHaveLength(2);
  expect([await field("blind").isChecked(), await field("targetSe").inputValue()]).toEqual([true, "0.02"]);
  expect(await field("targetSe").isVisible()).toBe(true);
  expect(await shown.locator(".awaited").allTextContents()).toEqual([
    "Choose map.tif.",
    "Choose legend.csv, or press × to do without.",
  ]);
  const isReady = () => shown.locator("form").evaluate((form) => form.checkValidity());
  await field("raster").setInputFiles(map);
  expect(await isReady()).toBe(false);
  await button("Remove the file of legend").click();
  expect(await isReady()).toBe(true);
  await button("Clear").click();
  await page.reload();
  expect([await field("targetSe").inputValue(), faults]).toEqual(["", []]);
});

test("two maps lead to an estimate of change, and to a second round that is blind like the first", async () => {
  const { page, shown, field, unfold, run, goOn, save, faults } = await visit("overlay");
  page.on("dialog", (dialog) => dialog.accept());
  await field("layers").nth(0).setInputFiles(map);
  await field("layers").nth(1).setInputFiles(example("overlay/later.tif"));
  await field("class").fill("loss: before = 176 and after != 176\nother");
  await run();
  await goOn("draw-points");
  await unfold();
  await field("n").fill("loss=30,other=30");
  await field("blind").check();
  await run();
  const [sheet, design] = [await save("CSV"), await save("design")];
  const lines = readFileSync(sheet, "utf8").trim().split(/\r?\n/);
  writeFileSync(
    sheet,
    lines.map((line, i) => `${line},${i ? ["loss", "other", "other"][i % 3] : "label"}`).join("\n"),
  );
  await goOn("estimate-map-accuracy");
  await field("sample").setInputFiles(sheet);
  await field("reference").fill("label");
  await run();
  const { rows } = JSON.parse(readFileSync(await save("JSON"), "utf8"));
  expect(JSON.stringify(rows)).toContain("loss");
  expect(rows).toEqual(
    resultOf(["estimate", "map-accuracy", sheet, "--design", design, "--reference", "label"]).rows,
  );

  await goOn("draw-points");
  await field("targetMargin").fill("loss=0.25");
  await run();
  const second = await save("CSV");
  expect(second).toMatch(/map-overlay-draw-points-2\.csv$/);
  expect(readFileSync(second, "utf8")).toMatch(/^PLOTID,LAT,LON\s+61,/);
  expect([await shown.locator(".error").count(), faults]).toEqual([0, []]);
});

test("a wrong or edited file is named with its field, a job can be cancelled, and a table gives no KML", async () => {
  const { page, shown, button, field, run } = await visit("draw-points");
  const frame = join(scratch({ "frame.csv": "plot\n1\n2\n3\n4\n" }), "frame.csv");
  const refusal = async () => {
    await button("Run").click();
    return [
      await shown.getByRole("alert").textContent(),
      await shown.locator("[aria-invalid]").getAttribute("name"),
    ];
  };
  await field("raster").setInputFiles(frame);
  await field("n").fill("2");
  expect(await refusal()).toEqual([
    "frame.csv does not belong in “raster”, which takes a map, as a GeoTIFF.",
    "raster",
  ]);

  await page.click('nav a[href="#draw-stratified"]');
  await page.locator("#draw-stratified").waitFor();
  await field("frame").setInputFiles(frame);
  await field("n").fill("2");
  await run();
  expect([await button("Save CSV").count(), await button("Save KML").count()]).toEqual([1, 0]);
  writeFileSync(frame, "plot\n1\n2\n3\n4\n5\n");
  utimesSync(frame, 1e9, 1e9);
  expect(await refusal()).toEqual([expect.stringContaining("frame.csv, in “frame”, was changed"), "frame"]);

  await field("frame").setInputFiles(frame);
  await page.route("**/v1/**", () => {});
  await button("Run").click();
  await shown.getByRole("timer").getByText(/\d s/).waitFor();
  await button("Cancel").click();
  expect(await shown.locator(".outcome").textContent()).toContain("Cancelled");
});

test("a plan and the rehearsals lead to draws that run as they are filled in", async () => {
  const { page, shown, run, goOn } = await visit("plan");
  for (const anchor of ["plan", "evaluate-stratified", "evaluate-small-area", "evaluate-points"]) {
    await page.click(`nav a[href="#${anchor}"]`);
    await run(page.locator(`#${anchor} [data-example]`).first());
    if (anchor === "plan") await shown.frameLocator(".report").getByText("press Next above").waitFor();
    await goOn(anchor === "evaluate-points" ? "draw-points" : "draw-stratified");
    await run();
    expect(await shown.frameLocator(".report").locator("header").textContent()).toContain("areaframe draw");
  }
});

test("on a phone, a frame's advice has no flags, and leads to a draw that has polygons", async () => {
  const { page, shown, button, field, run, goOn } = await visit("frame", {
    viewport: { width: 375, height: 667 },
  });
  expect((await page.locator("header").boundingBox()).height).toBeLessThan(100);
  await run(shown.locator("[data-example]").first());
  await shown.frameLocator(".report").getByText("Saved as frame.csv").waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  await goOn("draw-stratified");
  await field("n").fill("30");
  await run();
  expect(await button("Save KML").count()).toBe(1);
});
