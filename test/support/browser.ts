import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { findProgram } from "./needs.ts";
import { patience } from "./patience.ts";

/** Without these, Chromium calls its maker's servers as it starts. */
const flags = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Starts the Chromium on PATH, headless and with an empty profile. The caller closes it. */
function launchBrowser() {
  return chromium.launch({ executablePath: findProgram("chromium"), args: flags, timeout: patience });
}

/**
 * A page in a browser that closes when the test ends; use it under `testNeeding("chromium")`.
 * `faults` collects uncaught errors and errors on the console, and `requests` every URL asked for.
 */
export async function openPage(settings = {}) {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage(settings);
  page.setDefaultTimeout(patience);
  const faults = [];
  const requests = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => requests.push(request.url()));
  return { page, faults, requests };
}
