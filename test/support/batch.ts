import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeGeoTiff } from "@areaframe/geo/raster";
import { findJob } from "@areaframe/jobs";
import { runBatch, runJobOnNode } from "@areaframe/runner";
import { resultToJson } from "@areaframe/tables/write";
import { onTestFinished } from "vitest";
import { bin, scratch } from "./command.ts";

const units = Array.from(
  { length: 400 },
  (_, i) => `${i + 1},${(i * 37) % 101},${((i * 37) % 101) + (i % 7)}`,
);

/** The corn of sample.csv has the mean 5, so its total is 5 times `populationSize`. */
export const files = {
  "sample.csv": "corn,soy\n2,1\n4,1\n6,2\n8,4\n",
  "other.csv": "corn\n1\n2\n3\n",
  "population.csv": `id,corn,pixels\n${units.join("\n")}\n`,
};

export function estimate(id, more = {}) {
  return { job: "estimate stratified", id, sample: "sample.csv", y: "corn", populationSize: 100, ...more };
}

export function simulation(id, replicates) {
  const design = { population: "population.csv", y: "corn", x: "pixels", n: "40" };
  return { job: "evaluate stratified", id, ...design, replicates };
}

/** A map of eight rows of tiles, so that a count has several parts; and two zones that share it along a slant. */
export function scene() {
  const [width, height] = [40, 8 * 256];
  const pixels = Uint8Array.from({ length: width * height }, (_, i) => 1 + ((i * i) % 7));
  const [west, north] = [0, 2_000_000];
  const zone = (name, ring) => ({
    type: "Feature",
    properties: { name },
    geometry: {
      type: "Polygon",
      coordinates: [[...ring, ring[0]].map(([x, y]) => [west + 30 * x, north - 30 * y])],
    },
  });
  const slant = [
    [10.3, 0],
    [31.7, height],
  ];
  const features = [
    zone("West", [...slant, [0, height], [0, 0]]),
    zone("East", [...slant, [width, height], [width, 0]]),
  ];
  const crs = { type: "name", properties: { name: "EPSG:5070" } };
  return {
    "map.tif": writeGeoTiff({ width, height, pixels, west, north, pixelSize: 30, epsg: 5070 }),
    "zones.geojson": JSON.stringify({ type: "FeatureCollection", crs, features }),
  };
}

export function count(id, more = {}) {
  return { job: "count", id, raster: "map.tif", zones: "zones.geojson", zoneId: "name", ...more };
}

/** A scratch folder with `files` and a batch file of these lines, whose results go to out/. */
export function project(lines, more = {}) {
  const folder = scratch({ ...files, ...more });
  const path = (...names) => join(folder, ...names);
  const made = {
    folder,
    path,
    args: ["batch", path("jobs.jsonl"), "--out", path("out")],
    write: (name, contents) => writeFileSync(path(name), contents),
    read: (name) => readFileSync(path(name), "utf8"),
    list: (name) => readdirSync(path(name)).sort(),
    result: (id) => JSON.parse(made.read(`out/results/${id}.json`)),
    setLines(given) {
      const texts = given.map((line) => (typeof line === "string" ? line : JSON.stringify(line)));
      made.write("jobs.jsonl", `${texts.join("\n")}\n`);
    },
    run: (settings = {}) => runBatch(path("jobs.jsonl"), { out: path("out"), threads: 1, ...settings }),
    /** The first cell of each row of the combined table. */
    combinedIds: () =>
      made
        .read("out/combined.csv")
        .match(/^[^,\n]+/gm)
        .slice(1),
    /** What the job saves when it runs alone, on one thread. */
    async alone({ job, id: _, ...options }, host = {}) {
      return resultToJson(
        await runJobOnNode(findJob(job), options, { folder, runParts: undefined, ...host }),
      );
    },
  };
  made.setLines(lines);
  return made;
}

/** Starts a program that is killed when the test ends, and follows what it prints. */
export function startProgram(program, args, settings = {}) {
  const child = spawn(program, args, { ...settings, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
      child.emit("output");
    });
  }
  const ended = once(child, "close").then(([status, signal]) => ({ status, signal, output }));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
  });
  return {
    ended,
    output: () => output,
    kill: (signal) => child.kill(signal),
    /** Waits until the program has printed this, and fails if it ends first. */
    async prints(pattern) {
      while (!pattern.test(output)) {
        const event = await Promise.race([once(child, "output"), ended]);
        if (!Array.isArray(event) && !pattern.test(output)) throw new Error(`No ${pattern} in:\n${output}`);
      }
    },
  };
}

/** Starts the built command, without waiting for it. */
export function startAreaframe(args, settings = {}) {
  return startProgram(process.execPath, [bin, ...args], settings);
}
