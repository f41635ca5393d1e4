/** The command's cache of compiled code, on a copy of the build so that other tests keep theirs. */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratch } from "./support/command.ts";

function install() {
  const folder = scratch();
  for (const path of ["bin", "dist/command.cjs", "dist/library-proj4.cjs"])
    cpSync(join(root, path), join(folder, path), { recursive: true });
  const cache = join(folder, "dist/cache");
  const run = (args = ["--help"], flags = []) =>
    spawnSync(process.execPath, [...flags, join(folder, "bin/areaframe.js"), ...args], { encoding: "utf8" });
  return {
    bundle: join(folder, "dist/command.cjs"),
    cache,
    run,
    file: () => join(cache, readdirSync(cache)[0]),
    expectHelp(flags = [], words = "on the land") {
      expect(run(["--help"], flags)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining(words),
        stderr: "",
      });
    },
  };
}

test("the first run that succeeds writes a cache, which later runs accept", () => {
  const { cache, run, file, expectHelp } = install();
  expect(run(["no-such-job"]).status).toBe(2);
  expect(existsSync(cache)).toBe(false);
  expectHelp();
  const { ino } = statSync(file());
  expectHelp();
  expect(readdirSync(cache)).toEqual([`help-${process.version}-${process.arch}.bin`]);
  expect(statSync(file()).ino).toBe(ino);
});

test("a job writes a cache of its own, which later runs accept", () => {
  const { run, file } = install();
  const example = (name) => join(root, "examples/acreage", name);
  const words = [
    ...["acreage", example("simulated-map.tif"), "--classes", "24", "--y", "wheat", "--area-id", "county"],
    ...["--areas", example("counties.geojson"), "--segments", example("simulated-segments.geojson")],
  ];
  const quiet = { status: 0, stderr: expect.stringMatching(/^(warning: .*\n)*$/) };
  expect(run(words)).toMatchObject(quiet);
  expect(file()).toMatch(/acreage-v[^/]*$/);
  const { ino } = statSync(file());
  expect(run(words)).toMatchObject(quiet);
  expect(statSync(file()).ino).toBe(ino);
});

test("a cache that is empty, cut short or damaged is replaced", () => {
  const { file, expectHelp } = install();
  expectHelp();
  const whole = readFileSync(file());
  for (const broken of [Buffer.alloc(0), whole.subarray(0, 5000), Buffer.from(whole).fill(0xff, 200, 5000)]) {
    writeFileSync(file(), broken);
    expectHelp();
    expect(readFileSync(file()).equals(broken)).toBe(false);
  }
});

test("the cache of another bundle of the same length is not run", () => {
  const { bundle, expectHelp } = install();
  expectHelp();
  writeFileSync(bundle, readFileSync(bundle, "utf8").replaceAll("is on the land", "is on the moon"));
  expectHelp([], "on the moon");
});

test("a cache that V8 rejects, as it does one from another Node, is replaced", () => {
  const { file, expectHelp } = install();
  expectHelp(["--no-opt"]);
  const { ino } = statSync(file());
  expectHelp();
  expect(statSync(file()).ino).not.toBe(ino);
});

test("where no cache can be written, nothing is said", () => {
  const { cache, expectHelp } = install();
  writeFileSync(cache, "a file, where the folder would be");
  expectHelp();
});
