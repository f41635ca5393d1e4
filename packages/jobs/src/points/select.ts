import type { Warn } from "@areaframe/base";
import { AreaframeError } from "@areaframe/base";
import { candidatesNeeded, selectPixels } from "@areaframe/core/point-plan";
import { Random } from "@areaframe/core/statistics";
import { degreesOfPixels } from "@areaframe/geo/points";
import type { Plan } from "./plan.ts";
import type { Scan } from "./read-map.ts";
import type { PointRow } from "./results.ts";

const squareMetresInHectare = 10_000;

/** The points of a plan, shuffled and then numbered, so that neither their order nor their numbers tell a class. */
export async function selectPoints(
  { map, candidates, raster: { pixelHectares } }: Scan,
  { strata, counts }: Plan,
  seed: number,
  warn: Warn,
): Promise<PointRow[]> {
  const random = new Random(seed);
  const drawn = strata.flatMap((stratum, h) => {
    const start = random.uniform();
    if (counts[h] === 0) return [];
    const needed = pixelHectares === null ? candidatesNeeded(counts[h], stratum.pixels) : counts[h];
    const pixels = candidates.lowest(stratum.value, needed);
    const areas = pixels.map(({ area }) => pixelHectares ?? area / squareMetresInHectare);
    return selectPixels(areas, counts[h], stratum, start).map(({ index, weight }) => ({
      column: pixels[index].column,
      row: pixels[index].row,
      stratum: String(stratum.value),
      weight,
    }));
  });
  const order = Int32Array.from(drawn.keys());
  random.shuffleFront(order, order.length);
  const shuffled = Array.from(order, (index) => drawn[index]);
  const { x, y } = await degreesOfPixels(
    map,
    {
      columns: Float64Array.from(shuffled, ({ column }) => column),
      rows: Float64Array.from(shuffled, ({ row }) => row),
    },
    warn,
  );
  return shuffled.map(({ stratum, weight, column, row }, i) => {
    if (Math.abs(y[i]) <= 90) return { point: String(i + 1), lon: x[i], lat: y[i], stratum, weight };
    const message = `${map.name} has the class ${stratum} at column ${column + 1} and row ${row + 1}, which in ${map.crs.name} is no place on the globe. Check its coordinate system, or give that value with --nodata.`;
    throw new AreaframeError("input", message, { file: map.name });
  });
}
