/** The polygons of pieces and of segments. This file loads Clipper, so it is imported only when they are needed. */
import type { Warn } from "@areaframe/base";
import { Clipper, ClipType, FillRule, type Paths64, type PolyPath64, PolyTree64 } from "clipper2-ts";
import { PolygonBuilder } from "../polygons/builder.ts";
import type { LabelledPolygons } from "../polygons/geometries.ts";
import type { PolygonSet } from "../polygons/polygon-set.ts";
import { cutIntoSquares, ringsOnGrid, type ZoneRing } from "./cut-rings.ts";
import type { Piece } from "./segments.ts";
import type { SquareGrid } from "./square-grid.ts";

export interface ShapedPiece extends Piece {
  /** In steps from the corner of its square. */
  paths: Paths64;
}

/** Clipper works in whole numbers: this many to the side of a square. */
const steps = 2 ** 24;
/** A ring that is thinner than this share of a side, on average, is left by rounding or reprojection. */
const thinnest = 2e-5;
const whole: Paths64 = [Clipper.makePath([0, 0, steps, 0, steps, steps, 0, steps])];

function isWhole(paths: Paths64): boolean {
  const isOnSide = ({ x, y }: Paths64[0][0]): boolean =>
    Math.min(x, y) >= 0 && Math.max(x, y) <= steps && (x % steps === 0 || y % steps === 0);
  return paths.length === 1 && paths[0].every(isOnSide) && Clipper.area(paths[0]) === steps ** 2;
}

/** The ground of each zone of a layer in one square. What two zones share goes to the first. */
function zonesIn(
  rings: readonly ZoneRing[],
  layer: number,
  row: number,
  column: number,
): Map<number, Paths64> {
  const given = new Map<number, Paths64>();
  for (const { zone, points } of rings.filter((ring) => ring.layer === layer)) {
    if (!given.has(zone)) given.set(zone, []);
    const path = Clipper.makePath(
      points.map((value, at) => Math.round((value - (at % 2 ? row : column)) * steps)),
    );
    given.get(zone)?.push(path);
  }
  const zones = new Map<number, Paths64>();
  for (const [zone, paths] of [...given].sort(([a], [b]) => a - b)) {
    const earlier = [...zones.values()].flat();
    const own =
      earlier.length === 0 && isWhole(paths) ? whole : Clipper.difference(paths, earlier, FillRule.Positive);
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
      const add = (stratum: number, paths: Paths64): void => {
        if (paths.length) pieces.push({ area, stratum, row, column, paths });
      };
      if (layers[0]?.[1] === whole) add(layers[0][0], ground);
      else {
        for (const [stratum, paths] of layers)
          add(stratum, Clipper.intersect(ground, paths, FillRule.Positive));
        add(
          -1,
          Clipper.difference(
            ground,
            layers.flatMap(([, paths]) => paths),
            FillRule.Positive,
          ),
        );
      }
    }
  });
  return pieces;
}

function isThread(path: Paths64[0]): boolean {
  const length = path.reduce((total, { x, y }, i) => {
    const before = path.at(i - 1) as Paths64[0][0];
    return total + Math.hypot(x - before.x, y - before.y);
  }, 0);
  return (2 * Math.abs(Clipper.area(path))) / length < thinnest * steps;
}

/** A feature for each group of pieces, with the borders between them dissolved, in the grid's system. */
export function dissolve(groups: readonly (readonly ShapedPiece[])[], grid: SquareGrid): PolygonSet {
  const builder = new PolygonBuilder("The frame");
  for (const group of groups) {
    const { row = 0, column = 0 } = group[0] ?? {};
    const addRing = (path: Paths64[0]): void => {
      for (const { x, y } of path)
        builder.vertex(
          grid.west + (column + x / steps) * grid.side,
          grid.north - (row + y / steps) * grid.side,
        );
      builder.endRing();
    };
    const childrenOf = (parent: PolyPath64): PolyPath64[] =>
      Array.from({ length: parent.count }, (_, i) => parent.child(i)).filter(
        ({ polygon }) => polygon && !isThread(polygon),
      );
    const addPolygons = (parent: PolyPath64): void => {
      for (const outline of childrenOf(parent)) {
        const holes = childrenOf(outline);
        for (const { polygon } of [outline, ...holes]) addRing(polygon as Paths64[0]);
        builder.endPolygon();
        for (const hole of holes) addPolygons(hole);
      }
    };
    if (group.length === 1 && group[0].paths === whole) {
      addRing(whole[0]);
      builder.endPolygon();
    } else {
      const paths = group.flatMap((piece) =>
        Clipper.translatePaths(piece.paths, (piece.column - column) * steps, (piece.row - row) * steps),
      );
      const tree = new PolyTree64();
      Clipper.booleanOpWithPolyTree(ClipType.Union, paths, null, tree, FillRule.Positive);
      addPolygons(tree);
    }
    builder.endFeature();
  }
  return builder.finish();
}
