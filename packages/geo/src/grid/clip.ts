/** All that touches Clipper, which works in whole numbers. Ground is where paths wind a positive number of times. */
import ClipperLib from "clipper-lib";

export type Path = { X: number; Y: number }[];

const { Clipper, ClipType, PolyFillType, PolyType, PolyTree } = ClipperLib;

/** Vertices along a straight side are kept: a neighbour has them too, and reprojection bends the side at them. */
function execute<Result extends Path[] | ClipperLib.PolyTree>(
  kind: ClipperLib.ClipType,
  subject: Path[],
  clip: Path[],
  result: Result,
): Result {
  const clipper = new Clipper();
  clipper.PreserveCollinear = true;
  clipper.StrictlySimple = true;
  const hasGround = clipper.AddPaths(subject, PolyType.ptSubject, true);
  clipper.AddPaths(clip, PolyType.ptClip, true);
  if (
    hasGround &&
    !clipper.Execute(kind, result as Path[], PolyFillType.pftPositive, PolyFillType.pftPositive)
  )
    throw new Error("Clipper could not cut a square's polygons.");
  return result;
}

export function areaOf(path: Path): number {
  return Clipper.Area(path);
}

export function intersection(first: Path[], second: Path[]): Path[] {
  return execute<Path[]>(ClipType.ctIntersection, first, second, []);
}

export function difference(first: Path[], second: Path[]): Path[] {
  return execute<Path[]>(ClipType.ctDifference, first, second, []);
}

/** Polygons, each as its outline and then its holes. */
export function union(paths: Path[]): Path[][] {
  const tree = execute(ClipType.ctUnion, paths, [], new PolyTree());
  return ClipperLib.JS.PolyTreeToExPolygons(tree).map(({ outer, holes }) => [outer, ...holes]);
}
