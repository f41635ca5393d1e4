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

export function atMost(
  name: string,
  ours: Timing,
  base: Timing,
  most: number,
  measure: "seconds" | "megabytes",
): Finding {
  const ratio = ours[measure] / base[measure];
  const figure = `${ratio.toFixed(2)}× (${describeTiming(ours)} against ${describeTiming(base)})`;
  return { name, figure, target: `${most}× at most`, met: ratio <= most };
}
