/** Searches rings for crossings, in trees of their edges' bounds. */
import { crossing, edgesCross, next, Ring, VERTEX_BYTES } from "./edges";

export { createRegion, reserveRegion } from "../raster/region";

/** Runs of at most this many edges are compared pair by pair. */
const SHORT_RUN: usize = 8;
/** Real borders need a few comparisons of runs for each edge. Past this many the search gives up, to stay linear. */
const COMPARISONS_PER_EDGE: i64 = 100;

enum Outcome {
  Sound = 0,
  Crossed = 1,
  Unknown = 2,
}

/** Consecutive edges of a ring with their bounds, halved until they are few. The whole of a ring is its `Ring` too. */
@unmanaged
class Run extends Ring {
  west!: f64;
  south!: f64;
  east!: f64;
  north!: f64;
  ring!: Ring;
  /** A bit for each of east, west, north and south in which every edge advances. With any, none crosses another. */
  headings!: i32;
  former!: Run;
  latter!: Run;
}
const RUN_BYTES: usize = 56;

/** Where the next run is put. */
let free: usize = 0;
let budget: i64 = 0;

function isShort(run: Run): bool {
  return run.end - run.start <= SHORT_RUN * VERTEX_BYTES;
}

function measureShort(run: Run): void {
  let after = next(run.ring, run.end - VERTEX_BYTES);
  let lowest = v128.load(after);
  let highest = lowest;
  let headings = 15;
  for (let at = run.end; at > run.start; after = at) {
    at -= VERTEX_BYTES;
    const vertex = v128.load(at);
    lowest = f64x2.pmin(lowest, vertex);
    highest = f64x2.pmax(highest, vertex);
    headings &=
      i64x2.bitmask(f64x2.lt(vertex, v128.load(after))) |
      (i64x2.bitmask(f64x2.gt(vertex, v128.load(after))) << 2);
  }
  v128.store(changetype<usize>(run), lowest, offsetof<Run>("west"));
  v128.store(changetype<usize>(run), highest, offsetof<Run>("east"));
  run.headings = headings;
}

function runOf(ring: Ring, start: usize, end: usize): Run {
  const run = changetype<Run>(free);
  free += RUN_BYTES;
  run.ring = ring;
  run.start = start;
  run.end = end;
  if (isShort(run)) {
    measureShort(run);
    return run;
  }
  const middle = start + ((end - start) / VERTEX_BYTES / 2) * VERTEX_BYTES;
  const former = runOf(ring, start, middle);
  const latter = runOf(ring, middle, end);
  run.west = min(former.west, latter.west);
  run.south = min(former.south, latter.south);
  run.east = max(former.east, latter.east);
  run.north = max(former.north, latter.north);
  run.headings = former.headings & latter.headings;
  run.former = former;
  run.latter = latter;
  return run;
}

/** Compares each of some edges with each of others; within one ring, only with the later ones. */
function compareEdges(run: Run, others: Run): Outcome {
  for (let edge = run.start; edge < run.end; edge += VERTEX_BYTES) {
    const first = run.ring == others.ring ? max(others.start, edge + 2 * VERTEX_BYTES) : others.start;
    for (let other = first; other < others.end; other += VERTEX_BYTES)
      if (edgesCross(run.ring, edge, others.ring, other)) return Outcome.Crossed;
  }
  return Outcome.Sound;
}

/** The most bytes that the runs of these rings can take. */
export function bytesOfRuns(rings: f64, edges: f64): f64 {
  return (rings + (4 * edges) / <f64>SHORT_RUN) * <f64>RUN_BYTES;
}

/** Forgets all rings. The searches that follow share the budget for so many edges, and their runs go to `runs`. */
export function begin(runs: usize, edges: i32): void {
  free = runs;
  budget = COMPARISONS_PER_EDGE * edges;
}

/** Returns the run of a whole ring. */
export function addRing(start: usize, end: usize): Run {
  return runOf(changetype<Ring>(free), start, end);
}

/** Where a run's west, south, east and north are. */
export function boundsOf(run: Run): usize {
  return changetype<usize>(run) + offsetof<Run>("west");
}

export function search(first: Run, second: Run): Outcome {
  if (first == second && first.headings) return Outcome.Sound;
  if (first.west > second.east || second.west > first.east) return Outcome.Sound;
  if (first.south > second.north || second.south > first.north) return Outcome.Sound;
  if (budget-- < 0) return Outcome.Unknown;
  if (!isShort(first)) {
    const former = first.former;
    const latter = first.latter;
    if (first == second) return search(former, former) || search(latter, latter) || search(former, latter);
    if (first.end - first.start > second.end - second.start)
      return search(former, second) || search(latter, second);
  }
  if (!isShort(second)) return search(first, second.former) || search(first, second.latter);
  return compareEdges(first, second);
}

export function crossingFound(): usize {
  return crossing;
}
