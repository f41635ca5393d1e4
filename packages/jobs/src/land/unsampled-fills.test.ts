import { runJobOnNode } from "@areaframe/runner";
import { expect, test } from "vitest";
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { box } from "../../../geo/src/zonal/testing/plain.ts";
import { acreage } from "../acreage/jobs.ts";
import { zonesOf } from "../count/testing/count.ts";
import { runPartsInline } from "../framework/task.ts";

/** Area A is the left half, and holds the sample. In B, a class hides the first `rows` of 100. */
async function warningsWith(value, rows) {
  const pixels = Uint8Array.from({ length: 200 * 100 }, (_, at) =>
    at % 200 >= 100 && at < 200 * rows ? value : 1 + (((at * at) % 7) % 2),
  );
  const corners = [0, 10, 20, 30, 40, 50];
  const options = {
    raster: { name: "map.tif", bytes: tiff({ width: 200, height: 100, pixels }) },
    areas: zonesOf([
      ["A", box(0, -100, 100, 0)],
      ["B", box(100, -100, 200, 0)],
    ]),
    segments: zonesOf(corners.map((at) => [at, box(at, -at - 9, at + 9, -at)])),
    observations: corners.map((id) => ({ id, crop: 0.004 + id / 1e5 })),
  };
  const named = { areaId: "id", segmentId: "id", y: "crop", classes: 1 };
  const { warnings } = await runJobOnNode(acreage, { ...options, ...named }, { runParts: runPartsInline });
  return warnings.filter(({ code }) => code === "possible-fill").map(({ message }) => message);
}

test("a class in no segment is a warning if it hides most of an area, or a tenth as a usual fill", async () => {
  expect(await warningsWith(81, 80)).toEqual([expect.stringMatching(/Class 81 .* 80% of "B"/)]);
  expect(await warningsWith(0, 80)).toHaveLength(1);
  expect(await warningsWith(0, 20)).toEqual([expect.stringMatching(/Class 0 .* 20% of "B"/)]);
  expect(await warningsWith(81, 20)).toEqual([]);
});
