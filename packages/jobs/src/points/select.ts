import { AreaframeError, groupBy, isUnmapped, quote, type Warn } from "@areaframe/base";
import { candidatesNeeded, extendSelection } from "@areaframe/core/point-plan";
import { Random } from "@areaframe/core/statistics";
import { squareMetresInHectare } from "@areaframe/geo/crs";
import { degreesOfPixels, pixelsAt } from "@areaframe/geo/points";
import type { JobContext } from "../framework/context.ts";
import { classesAtPoints } from "../land/at-points.ts";
import { farStratumOf } from "../point-design/borders.ts";
import type { DesignPoint } from "../point-design/design.ts";
import { placesOf } from "../point-design/drawn-land.ts";
import type { NamedDesign } from "../point-design/read-design.ts";
import type { Ground } from "./ground.ts";
import type { Plan } from "./plan.ts";
import type { Scan } from "./read-map.ts";

interface Pixel {
  column: number;
  row: number;
}

type Drawn = Pixel & Pick<DesignPoint, "stratum" | "mapClass" | "weight">;

const keyOf = ({ column, row }: Pixel): string => `${column} ${row}`;

/** The points of earlier rounds, by their strata and then their pixels. */
async function earlierPixels(
  { map }: Ground,
  points: DesignPoint[],
  warn: Warn,
): Promise<Map<string, Map<string, DesignPoint>>> {
  if (points.length === 0) return new Map();
  const { columns, rows } = await pixelsAt(map, placesOf(points), warn);
  const byStratum = groupBy(points.keys(), (i) => points[i].stratum);
  return new Map(
    Array.from(byStratum, ([stratum, own]) => [
      stratum,
      new Map(own.map((i) => [keyOf({ column: columns[i], row: rows[i] }), points[i]])),
    ]),
  );
}

/** Shuffles the new points and then numbers them, so that neither their order nor their numbers tell a class. */
async function numbered(
  drawn: Drawn[],
  { map }: Ground,
  first: Pick<DesignPoint, "id" | "round">,
  random: Random,
  warn: Warn,
): Promise<DesignPoint[]> {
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
  return shuffled.map(({ stratum, mapClass, weight, column, row }, i) => {
    if (Math.abs(y[i]) <= 90)
      return { id: first.id + i, lon: x[i], lat: y[i], stratum, mapClass, round: first.round, weight };
    const message = `${map.name} has the class ${mapClass} at column ${column + 1} and row ${row + 1}, which in ${map.crs.name} is no place on the globe. Check its coordinate system, or give that value with --nodata.`;
    throw new AreaframeError("input", message, { file: map.name });
  });
}

/** Where the strata follow borders, a point's stratum gives its class only if it holds no other. The rest are read. */
async function withMapClasses(
  points: DesignPoint[],
  { map, borders }: Ground,
  context: JobContext,
): Promise<DesignPoint[]> {
  if (!borders) return points;
  const { values, far } = borders.layout;
  const others = borders.mapped
    .map((own) => own.class)
    .filter((value) => !isUnmapped(value) && !values.includes(value));
  const held = new Map([
    ["edge", values],
    ["core", values],
    ...far.map((own) => [farStratumOf(own.class), own.values] as const),
  ]);
  const classesIn = ({ stratum }: DesignPoint): string[] => held.get(stratum) ?? others;
  const unknown = points.filter((point) => classesIn(point).length > 1);
  const read = await classesAtPoints(context, map, placesOf(unknown));
  const found = new Map(unknown.map((point, i) => [point, read[i]]));
  return points.map((point) => ({ ...point, mapClass: found.get(point) ?? classesIn(point)[0] }));
}

/** The points of all the rounds, with the weights that they now have. */
export async function selectPoints(
  ground: Ground,
  { candidates, raster: { pixelHectares } }: Scan,
  { strata, counts }: Plan,
  earlier: NamedDesign | undefined,
  context: JobContext,
): Promise<DesignPoint[]> {
  const { warn } = context;
  const { points: before = [], rounds = [] } = earlier ?? {};
  const random = new Random(ground.seed, rounds.length);
  const taken = await earlierPixels(ground, before, warn);
  const weights = new Map<DesignPoint, number>();
  const drawn = strata.flatMap((stratum, h): Drawn[] => {
    const start = random.uniform();
    if (counts[h] === 0) return [];
    const needed = pixelHectares === null ? candidatesNeeded(counts[h], stratum.pixels) : counts[h];
    const pixels = candidates.lowest(stratum.classes.map(Number), needed);
    const areas = pixels.map(({ area }) => pixelHectares ?? area / squareMetresInHectare);
    const known = pixels.map((pixel) => taken.get(stratum.name)?.get(keyOf(pixel)));
    const kept = new Set([...known.keys()].filter((index) => known[index]));
    if (earlier && kept.size !== stratum.drawn) {
      const message = `${ground.map.name} does not give the points that ${earlier.name} has in stratum ${quote(stratum.name)}. Give the very map and --areas that they were drawn from.`;
      throw new AreaframeError("input", message, { file: ground.map.name });
    }
    return extendSelection(areas, kept, counts[h], stratum, start).flatMap(({ index, weight }) => {
      const [point, { column, row, value }] = [known[index], pixels[index]];
      if (point) weights.set(point, weight);
      return point ? [] : { column, row, stratum: stratum.name, mapClass: String(value), weight };
    });
  });
  const added = await numbered(
    drawn,
    ground,
    { id: before.length + 1, round: rounds.length + 1 },
    random,
    warn,
  );
  return [
    ...before.map((point) => ({ ...point, weight: weights.get(point) as number })),
    ...(await withMapClasses(added, ground, context)),
  ];
}
