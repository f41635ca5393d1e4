/** The page keeps a visitor's work, and carries it from job to job. The maps are simulated. */
import { readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { resultOf, root, scratch } from "./support/command.ts";
import { testNeeding } from "./support/needs.ts";
import { visit } from "./support/page.ts";

const test = testNeeding("chromium");
const example = (path) => join(root, "examples", path);
const map = example("count/map.tif");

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

  await save("design");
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
  const { page, shown, field, run, goOn, save, faults } = await visit("overlay");
  page.on("dialog", (dialog) => dialog.accept());
  await field("layers").nth(0).setInputFiles(map);
  await field("layers").nth(1).setInputFiles(example("overlay/later.tif"));
  await field("class").fill("loss: before = 176 and after != 176\nother");
  await run();
  await goOn("draw-points");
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
  await goOn("draw-stratified", /Draw/);
  await field("n").fill("30");
  await run();
  expect(await button("Save KML").count()).toBe(1);
});

test("a design and a carried map are offered until they are saved, and a reload that loses one says so", async () => {
  const { page, shown, field, enter, run, goOn, save } = await visit("overlay");
  const bar = page.locator(".unsaved");
  const offered = () => bar.locator("p button").allTextContents();
  const questions = [];
  page.on("dialog", (dialog) => questions.push(dialog.type()) && dialog.accept());
  await run(shown.locator("[data-example]").first());
  expect(await bar.isVisible()).toBe(false);
  await goOn("draw-points");
  for (const seed of [6, 7]) {
    await enter({ n: 40, seed });
    await run();
  }
  expect(await offered()).toEqual(["map-overlay-draw-points.design.json", "map-overlay.tif"]);
  await save("CSV");
  await enter({ seed: 8 });
  await run();
  await save("design");
  expect(await offered(), "the design of the saved points outlasts its result").toHaveLength(2);
  const [download] = await Promise.all([page.waitForEvent("download"), bar.getByText("overlay.tif").click()]);
  expect(readFileSync(await download.path(), "latin1")).toMatch(/^II\*/);

  await page.reload();
  expect(questions).toEqual(["beforeunload"]);
  expect(await bar.textContent()).toContain(
    "saved map-overlay-draw-points.design.json (from draw points, with seed 7).",
  );
  expect(await shown.locator(".awaited").textContent()).toBe("Choose map-overlay.tif.");
  await field("raster").setInputFiles(await download.path());
  await bar.getByRole("button", { name: "Do without them" }).click();
  await page.reload();
  expect([questions.length, await bar.isVisible()]).toEqual([1, false]);
});

test("a long job shows how far it has come", async () => {
  const { page, shown, button, enter } = await visit("evaluate-stratified");
  const population = example("stratified/population.csv");
  await enter({ population, y: "corn", x: "corn_pixels", n: 900, replicates: 1_000_000 });
  const asked = page.waitForRequest("**/page/progress/*");
  await button("Run").click();
  await shown.getByText(/^Simulating: \d+%$/).waitFor();
  expect(await shown.getByRole("progressbar").getAttribute("value")).toMatch(/^0/);
  await button("Cancel").click();
  const address = (await asked).url();
  await expect.poll(async () => (await fetch(address)).json()).toBe(null);
});

test("a projected layer's fields are offered, and not its coordinate system's", async () => {
  const { field } = await visit("acreage");
  await field("segments").setInputFiles(example("acreage/simulated-segments.geojson"));
  const offered = () =>
    field("segmentId").evaluate(({ list }) => [...list.options].map(({ value }) => value));
  await expect.poll(offered).toEqual(expect.arrayContaining(["segment", "wheat"]));
});
