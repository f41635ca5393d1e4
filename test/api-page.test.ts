import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readXlsx } from "hucre/xlsx";
import { expect, onTestFinished } from "vitest";
import { startNode, startWorkerd } from "./support/api.ts";
import { openPage } from "./support/browser.ts";
import { resultOf, scratch } from "./support/command.ts";
import { testNeeding } from "./support/needs.ts";

const test = testNeeding("chromium");

async function visit(start, variables = {}) {
  const { url, stop } = await start(variables);
  onTestFinished(stop);
  const opened = await openPage();
  await opened.page.goto(url);
  return { ...opened, url, shown: opened.page.locator("section:not([hidden])") };
}

test("each job's first example runs from the page, with nothing fetched from elsewhere", async () => {
  const { page, shown, faults, requests, url } = await visit(startWorkerd);
  const anchors = await page.locator("section:has(form)").evaluateAll((all) => all.map(({ id }) => id));
  expect(anchors).toContain("estimate-small-area");
  for (const anchor of anchors) {
    await page.click(`nav a[href="#${anchor}"]`);
    await page.locator(`#${anchor} [data-example]`).first().click();
    expect(await shown.locator(".report, .error").getAttribute("class"), anchor).toBe("report");
    expect(await shown.frameLocator(".report").locator("header").textContent()).toContain(
      anchor.split("-")[0],
    );
  }
  expect(faults).toEqual([]);
  expect(requests.filter((request) => !request.replace(/^blob:/, "").startsWith(url))).toEqual([]);
});

test("a visitor with a token runs their own files, mends a mistake, and saves what was shown", async () => {
  const { page, shown } = await visit(startNode, { AREAFRAME_TOKEN: "open-sesame" });
  const field = (name) => shown.locator(`[name="${name}"]`);
  const run = () => shown.getByRole("button", { name: "Run", exact: true }).click();
  const markup = "<img src=x onerror=alert(1)>";
  const lines = Array.from({ length: 500 }, (_, i) => `${i + 1},${markup}`);
  const frame = join(scratch({ "frame.csv": `plot,note\n${lines.join("\n")}\n` }), "frame.csv");

  await page.locator("nav").getByRole("link", { name: "draw stratified", exact: true }).click();
  await page.click("#draw-stratified [data-example]");
  expect(await shown.getByRole("alert").textContent()).toContain("needs a token");
  expect(await field("seed").inputValue()).toBe("1");
  await field("frame").setInputFiles(frame);
  expect(await field("seed").inputValue(), "no setting changes unseen").toBe("1");
  await field("allocation").selectOption("");
  for (const name of ["x", "seed"]) await field(name).fill("");
  await field("n").fill("5");
  await field("stratum").fill("notes");
  await page.fill("#token", "open-sesame");
  await run();
  expect(await shown.getByRole("alert").textContent()).toContain('Did you mean "note"?');
  const offered = await field("stratum").evaluate(({ list }) => [...list.options].map(({ value }) => value));
  expect(offered).toEqual(["plot", "note"]);

  await field("stratum").fill("note");
  await run();
  const report = shown.frameLocator(".report");
  expect(await report.locator("h1").textContent()).toContain("5 of 500");
  expect(await report.locator("main").textContent()).toContain(markup);
  expect(await shown.locator(".report").getAttribute("sandbox")).toBe("allow-same-origin");
  expect((await page.locator("img").count()) + (await report.locator("img").count())).toBe(0);

  const [, seed] = /seed=(\d+)/.exec(await shown.locator("pre").textContent());
  const [download] = await Promise.all([page.waitForEvent("download"), shown.getByText("Save JSON").click()]);
  const command = resultOf(["draw", "stratified", frame, "--stratum", "note", "--n", "5", "--seed", seed]);
  expect(JSON.parse(readFileSync(await download.path(), "utf8")).rows).toEqual(command.rows);
  const [workbook] = await Promise.all([
    page.waitForEvent("download"),
    shown.getByText("Save Excel").click(),
  ]);
  const [{ rows }] = (await readXlsx(readFileSync(await workbook.path()))).sheets;
  expect(rows.slice(1)).toEqual(command.rows.map(({ plot, weight }) => [String(plot), markup, weight]));
});
