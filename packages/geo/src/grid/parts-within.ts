/** The parts of some polygons that lie within others. This file loads Clipper, so it is imported only when needed. */
import type { Warn } from "@areaframe/base";
import Flatbush from "flatbush";
import { reprojectPolygons } from "../crs/reproject.ts";
import { PolygonBuilder } from "../polygons/builder.ts";
import type { LabelledPolygons } from "../polygons/geometries.ts";
import type { PolygonSet } from "../polygons/polygon-set.ts";
import { type Bounds, boundsOf, polygonsOf, signedArea } from "../polygons/rings.ts";
import { intersection, type Path, union } from "./clip.ts";

/** Clipper works in whole numbers: this many to the longer side of a zone. */
const steps = 2 ** 24;

type Polygons = Float64Array[][];

/** Features, and zones to cut them by, in the zones' coordinate system. */
export interface Cutter {
  /** The features whose bounds meet those of a zone. */
  near(zone: number): number[];
  /** A feature for each group: the ground of its features within its zone, with what they share counted once. */
  within(groups: readonly { zone: number; features: readonly number[] }[]): PolygonSet;
}

const boundsOfAll = (polygons: Polygons): Bounds => boundsOf(polygons.flatMap(([outline]) => [...outline]));

export async function cutterOf(
  layer: Omit<LabelledPolygons, "ids">,
  zones: LabelledPolygons,
  warn: Warn,
): Promise<Cutter> {
  const set = await reprojectPolygons(
    layer.polygons,
    layer.crs,
    zones.crs,
    zones.crs.geographic ? 1e-7 : 0.01,
    warn,
  );
  const shapes = Array.from({ length: set.featureStarts.length - 1 }, (_, feature) =>
    polygonsOf(set, feature),
  );
  const ofZone = zones.ids.names.map((): Polygons => []);
  for (let feature = 0; feature < zones.ids.codes.length; feature++)
    ofZone[zones.ids.codes[feature]].push(...polygonsOf(zones.polygons, feature));
  const bounds = ofZone.map(boundsOfAll);
  const drawn = [...shapes.keys()].filter((feature) => shapes[feature].length > 0);
  const index = drawn.length ? new Flatbush(drawn.length) : undefined;
  for (const feature of drawn) index?.add(...boundsOfAll(shapes[feature]));
  index?.finish();

  const addPart = (builder: PolygonBuilder, zone: number, features: readonly number[]): void => {
    const [west, south, east, north] = bounds[zone];
    const scale = steps / Math.max(east - west, north - south);
    const pathOf = (ring: Float64Array, place: number): Path => {
      const path = Array.from({ length: ring.length / 2 }, (_, i) => ({
        X: Math.round((ring[2 * i] - west) * scale),
        Y: Math.round((ring[2 * i + 1] - south) * scale),
      }));
      return signedArea(ring) > 0 === (place === 0) ? path : path.reverse();
    };
    const pathsOf = (polygons: Polygons): Path[] => polygons.flatMap((rings) => rings.map(pathOf));
    const meets = (polygon: Polygons[0]): boolean => {
      const own = boundsOf(polygon[0]);
      return own[0] < east && own[2] > west && own[1] < north && own[3] > south;
    };
    const subject = pathsOf(features.flatMap((feature) => shapes[feature]).filter(meets));
    for (const rings of union(intersection(subject, pathsOf(ofZone[zone])))) {
      for (const ring of rings)
        builder.ring(ring.flatMap(({ X, Y }) => [west + X / scale, south + Y / scale]));
      builder.endPolygon();
    }
    builder.endFeature();
  };
  return {
    near: (zone) => index?.search(...bounds[zone]).map((i) => drawn[i]) ?? [],
    within(groups) {
      const builder = new PolygonBuilder("the clipped polygons");
      for (const { zone, features } of groups) addPart(builder, zone, features);
      return builder.finish();
    },
  };
}
