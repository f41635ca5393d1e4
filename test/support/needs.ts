import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "vitest";
import { root } from "./command.ts";

/** A path under the reference material, which lies beside the repository and is not part of it. */
export function shared(path = "") {
  return join(root, "../shared", path);
}

export function findProgram(name) {
  // Debian keeps servers off the path of other users than root.
  return [...process.env.PATH.split(delimiter), "/usr/sbin"]
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

const isPresent = {
  "../shared": () => existsSync(shared("data")),
  gdal_translate: () => findProgram("gdal_translate"),
  chromium: () => findProgram("chromium"),
  nginx: () => findProgram("nginx"),
  "redis-server": () => findProgram("redis-server"),
};

/**
 * `test`, for tests that need more than Node. Without it they skip and say why.
 * CI installs the programs, so there only the outside data of docs/reference/test-data.md may be absent.
 */
export function testNeeding(need) {
  if (isPresent[need]()) return test;
  const reason = `needs ${need}, which was not found`;
  process.stderr.write(`Skipping: a test ${reason}.\n`);
  return (name, _body, _timeout) =>
    test(name, ({ skip }) => {
      if (process.env.CI && need !== "../shared")
        throw new Error(`This test ${reason}, and may not skip in CI.`);
      skip(reason);
    });
}
