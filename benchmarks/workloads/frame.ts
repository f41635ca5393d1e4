/** A frame of 100,000 segments beside a count by county, and balanced draws from it. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { atMost } from "../counting.ts";
import {
  areaframe,
  assertAgree,
  dataFolder,
  describeTiming,
  type Timing,
  timeProcesses,
  type Workload,
} from "../harness.ts";
import { sceneFile } from "../scene.ts";

/** The scene has 24.2 million hectares. */
const segmentSize = 240;

function frame(hectares: number, ...more: string[]): string[] {
  const areas = ["--areas", sceneFile("counties.geojson"), "--area-id", "zone"];
  const crops = ["--classes", "corn=1,soy=5", "--stratify-by", "1,5,24", "--breaks", "0.15,0.5,0.75"];
  return areaframe(
    "frame",
    sceneFile("tiled_deflate.tif"),
    ...areas,
    "--segment-size",
    String(hectares),
    ...crops,
    ...more,
  );
}

function recordsOf({ output }: Timing): Record<string, string>[] {
  const [header, ...lines] = output
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
}

function total(records: Record<string, string>[], column: string): number {
  return records.reduce((sum, record) => sum + Number(record[column]), 0);
}

function draw(frame: Timing, name: string): string[] {
  const file = join(dataFolder, name);
  writeFileSync(file, frame.output);
  return areaframe(
    "draw",
    "stratified",
    file,
    "--n",
    "1000",
    "--selection",
    "balanced",
    "--seed",
    "1",
    "--format",
    "csv",
  );
}

export const run: Workload = async function* () {
  const zones = ["--zones", sceneFile("counties.geojson"), "--zone-id", "zone"];
  const count = areaframe("count", sceneFile("tiled_deflate.tif"), ...zones, "--format", "csv");
  const [framed, counted] = timeProcesses([frame(segmentSize, "--format", "csv"), count]);
  const [segments, cells] = [framed, counted].map(recordsOf);
  assertAgree("the hectares", total(segments, "hectares"), total(cells, "hectares"));
  assertAgree(
    "the corn",
    total(segments, "mapped_corn"),
    total(
      cells.filter((cell) => cell.class === "1"),
      "hectares",
    ),
  );
  yield atMost(
    `a frame of ${segments.length} segments, over a count by county`,
    framed,
    counted,
    3,
    "seconds",
  );

  const [shaped, finer] = timeProcesses(
    [
      frame(segmentSize, "--out", join(dataFolder, "frame.geojson")),
      frame(segmentSize / 4, "--format", "csv"),
    ],
    1,
  );
  yield { name: "the same with its polygons, as GeoJSON", figure: describeTiming(shaped) };

  const [drawn, fourfold] = timeProcesses([draw(framed, "frame.csv"), draw(finer, "finer-frame.csv")], 3);
  yield {
    name: "a balanced draw of 1,000 from it",
    figure: describeTiming(drawn),
    target: "5 s",
    met: drawn.seconds <= 5,
  };
  yield atMost("from four times the segments, over that", fourfold, drawn, 5, "seconds");
};
