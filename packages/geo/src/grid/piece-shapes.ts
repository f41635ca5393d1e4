/** The polygons of pieces and of segments. This file loads Clipper, so it is imported only when they are needed. */
import type { Warn } from "@areaframe/base";
import { PolygonBuilder } from "../polygons/builder.ts";
import type { LabelledPolygons } from "../polygons/geometries.ts";
import type { PolygonSet } from "../polygons/polygon-set.ts";
import { areaOf, difference, intersection, type Path, union } from "./clip.ts";
import { cutIntoSquares, ringsOnGrid, type ZoneRing } from "./cut-rings.ts";
import type { Piece } from "./segments.ts";
import type { SquareGrid } from "./square-grid.ts";

export interface ShapedPiece extends Piece {
  /** In steps from the corner of its square. */
  paths: Path[];
}

/** Clipper works in whole numbers: this many to the side of a square. */
const steps = 2 ** 22;
/** A ring that is thinner than this share of a side, on average, is left by rounding or reprojection. */
const thinnest = 2e-5;
const whole: Path[] = [pathOf([0, 0, steps, 0, steps, steps, 0, steps])];

function pathOf(values: number[]): Path {
  return Array.from({ length: values.length / 2 }, (_, i) => ({ X: values[2 * i], Y: values[2 * i + 1] }));
}

function isWhole(paths: Path[]): boolean {
  const isOnSide = ({ X: x, Y: y }: Path[0]): boolean =>
    Math.min(x, y) >= 0 && Math.max(x, y) <= steps && (x % steps === 0 || y % steps === 0);
  return paths.length === 1 && paths[0].every(isOnSide) && areaOf(paths[0]) === steps ** 2;
}

/** The ground of each zone of a layer in one square. What two zones share goes to the first. */
function zonesIn(
  rings: readonly ZoneRing[],
  layer: number,
  row: number,
  column: number,
): Map<number, Path[]> {
  const given = new Map<number, Path[]>();
  for (const { zone, points } of rings.filter((ring) => ring.layer === layer)) {
    if (!given.has(zone)) given.set(zone, []);
    const path = pathOf(points.map((value, at) => Math.round((value - (at % 2 ? row : column)) * steps)));
    given.get(zone)?.push(path);
  }
  const zones = new Map<number, Path[]>();
  for (const [zone, paths] of [...given].sort(([a], [b]) => a - b)) {
    const earlier = [...zones.values()].flat();
    const own = earlier.length === 0 && isWhole(paths) ? whole : difference(paths, earlier);
    if (own.length) zones.set(zone, own);
  }
  return zones;
}

/** Cuts the areas by the squares, and by the strata if there are any, so that no two pieces overlap. */
export async function shapePieces(
  grid: SquareGrid,
  areas: LabelledPolygons,
  strata: LabelledPolygons | undefined,
  warn: Warn,
): Promise<ShapedPiece[]> {
  const rings = (await ringsOnGrid(areas, 0, grid, warn)).concat(
    strata ? await ringsOnGrid(strata, 1, grid, warn) : [],
  );
  const pieces: ShapedPiece[] = [];
  cutIntoSquares(rings, grid, (row, column, own) => {
    const layers = [...(strata ? zonesIn(own, 1, row, column) : new Map([[0, whole]]))];
    for (const [area, ground] of zonesIn(own, 0, row, column)) {
      const add = (stratum: number, paths: Path[]): void => {
        if (paths.length) pieces.push({ area, stratum, row, column, paths });
      };
      if (layers[0]?.[1] === whole) add(layers[0][0], ground);
      else {
        for (const [stratum, paths] of layers) add(stratum, intersection(ground, paths));
        add(
          -1,
          difference(
            ground,
            layers.flatMap(([, paths]) => paths),
          ),
        );
      }
    }
  });
  return pieces;
}

function isThread(path: Path): boolean {
  const length = path.reduce((total, { X: x, Y: y }, i) => {
    const before = path.at(i - 1) as Path[0];
    return total + Math.hypot(x - before.X, y - before.Y);
  }, 0);
  return (2 * Math.abs(areaOf(path))) / length < thinnest * steps;
}

/** A feature for each group of pieces, with the borders between them dissolved, in the grid's system. */
export function dissolve(groups: readonly (readonly ShapedPiece[])[], grid: SquareGrid): PolygonSet {
  const builder = new PolygonBuilder("The frame");
  for (const group of groups) {
    const { row = 0, column = 0 } = group[0] ?? {};
    const addRing = (path: Path): void => {
      for (const { X: x, Y: y } of path)
        builder.vertex(
          grid.west + (column + x / steps) * grid.side,
          grid.north - (row + y / steps) * grid.side,
        );
      builder.endRing();
    };
    const paths = group.flatMap((piece) => {
      const [across, down] = [piece.column - column, piece.row - row].map((squares) => squares * steps);
      return piece.paths.map((path) => path.map(({ X, Y }) => ({ X: X + across, Y: Y + down })));
    });
    for (const rings of group.length === 1 && group[0].paths === whole ? [whole] : union(paths)) {
      if (isThread(rings[0])) continue;
      for (const ring of rings) if (!isThread(ring)) addRing(ring);
      builder.endPolygon();
    }
    builder.endFeature();
  }
  return builder.finish();
}
