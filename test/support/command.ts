import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
/** The build under test: the checkout's, or an installed package that CI names. */
export const built = process.env.AREAFRAME_PACKAGE ?? root;
export const bin = join(built, "bin/areaframe.js");

/** Runs the built command, by default from the root of the repository. */
export function areaframe(args, { cwd = root, input = undefined } = {}) {
  return spawnSync(process.execPath, [bin, ...args], { cwd, input, encoding: "utf8", maxBuffer: 2 ** 30 });
}

/** Runs the built command, expects it to succeed, and returns its result. */
export function resultOf(args, settings = {}) {
  const { status, stdout, stderr } = areaframe([...args, "--format", "json"], settings);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Runs the built command, expects a refusal with no output and no stack trace, and returns the message. */
export function refusalOf(args, settings = {}) {
  const { status, stdout, stderr } = areaframe(args, settings);
  expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
  expect(stderr).not.toMatch(/^\s+at /m);
  return stderr;
}

/** A folder holding these files, removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "areaframe-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  return folder;
}
