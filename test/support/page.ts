import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { startNode } from "./api.ts";
import { openPage } from "./browser.ts";
import { scratch } from "./command.ts";

/** Opens a section of the page of a new `areaframe serve`, with what a visitor can do there. */
export async function visit(anchor, settings) {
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
    /** Enters each option, opening the fold where it must. */
    async enter(options) {
      for (const [name, value] of Object.entries(options)) {
        const input = shown.locator(`[name="${name}"]`);
        if (!(await input.isVisible())) await shown.getByText("More options").click();
        const type = await input.evaluate((control) => control.type);
        if (type === "file") await input.setInputFiles(value);
        else if (type === "checkbox") await input.setChecked(value);
        else if (type === "select-one") await input.selectOption(value);
        else await input.fill(String(value));
      }
    },
    async run(start = button("Run")) {
      await start.click();
      const outcome = shown.locator(".report, .error");
      expect(await outcome.textContent()).toBe("");
    },
    answer: () => shown.frameLocator(".report").locator("h1").textContent(),
    async goOn(to, name = /^Next/) {
      const link = await shown.getByRole("button", { name }).first().elementHandle();
      await link.click();
      await page.waitForFunction((pressed) => !pressed.ariaBusy, link);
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
