import { type Census, takeCensus } from "../../small-area/index.ts";
import { Random, valuesAt } from "../../statistics/index.ts";

/**
 * A simulated next year, with a new map. A share of the segments take the crop and the map of another in their
 * stratum, and each area's crop then grows or shrinks by about 5%, which the map does not see.
 */
export function nextYear({ frame, cell, members, x, y }: Census, changed: number, seed: number): Census {
  const random = new Random(seed);
  const [area, stratum] = [frame.area, frame.stratum].map((codes) => cell.map((own) => codes[own]));
  const source = stratum.map((h, i) =>
    random.uniform() < changed ? members[h][random.below(members[h].length)] : i,
  );
  const growth = Array.from({ length: frame.areaCount }, () => Math.exp(0.05 * random.normal()));
  return takeCensus({
    areaCount: frame.areaCount,
    stratumCount: frame.stratumCount,
    district: frame.district,
    area,
    stratum,
    x: x.map((values) => valuesAt(values, source)),
    y: valuesAt(y, source).map((value, i) => value * growth[area[i]]),
  });
}
