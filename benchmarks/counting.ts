/** What the workloads that count pixels share. */
import { join } from "node:path";
import { areaframe, describeTiming, type Finding, root, type Timing } from "./harness.ts";
import { python } from "./scene.ts";

export function count(raster: string, zones: string, ...more: string[]): string[] {
  return areaframe("count", raster, "--zones", zones, "--zone-id", "zone", "--format", "csv", ...more);
}

export function rasterio(raster: string, zones: string): string[] {
  return [python, join(root, "benchmarks/peers/count_rasterio.py"), raster, zones, "2"];
}

export function rowsOf({ output }: Timing): string[][] {
  return output
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
}

export function pixelsIn(ours: Timing, name?: string): number {
  return rowsOf(ours).reduce(
    (sum, row) => sum + (name === undefined || row[2] === name ? Number(row[3]) : 0),
    0,
  );
}

export function assertSameCounts(ours: Timing, peer: Timing): void {
  const expected = new Set(rowsOf(peer).map((row) => row.join()));
  const found = rowsOf(ours).filter((row) => row[2] !== "nodata" && row[2] !== "outside");
  const odd = found.find(([zone, , name, pixels]) => !expected.has(`${zone},${name},${pixels}`));
  if (odd || found.length !== expected.size)
    throw new Error(`The counts differ from rasterio's: ${odd ?? "rows are missing"}.`);
}

/** One run's time or memory as a multiple of another's, with no target. */
export function multiple(
  name: string,
  ours: Timing,
  base: Timing,
  measure: "seconds" | "megabytes" = "seconds",
): Finding {
  const ratio = ours[measure] / base[measure];
  return { name, figure: `${ratio.toFixed(2)}× (${describeTiming(ours)} against ${describeTiming(base)})` };
}

export function atMost(
  name: string,
  ours: Timing,
  base: Timing,
  most: number,
  measure: "seconds" | "megabytes",
): Finding {
  const met = ours[measure] / base[measure] <= most;
  return { ...multiple(name, ours, base, measure), target: `${most}× at most`, met };
}
