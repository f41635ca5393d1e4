/** Finds where a ring crosses itself or another. One that only touches, as Esri's inverted holes do, is sound. */
import Flatbush from "flatbush";

type Ring = Float64Array;
type Point = [x: number, y: number];
/** A point of crossing, `undefined` if there is none, or "unknown" for a tangle in which the search gave up. */
export type Finding = Point | "unknown" | undefined;

/** Runs of at most this many edges are compared pair by pair. */
const shortRun = 8;
/** At most this many rings are compared pair by pair, with no index. */
const fewRings = 8;
/** Real borders need a few comparisons of runs for each edge. Past this many the search gives up, to stay linear. */
const comparisonsPerEdge = 100;

/** Positive if the vertex at offset c of `other` lies left of the line from a to b of `ring`. */
function turn(ring: Ring, a: number, b: number, other: Ring, c: number): number {
  return (
    (ring[b] - ring[a]) * (other[c + 1] - ring[a + 1]) - (ring[b + 1] - ring[a + 1]) * (other[c] - ring[a])
  );
}

function next(ring: Ring, at: number): number {
  return at + 2 === ring.length ? 0 : at + 2;
}

function previous(ring: Ring, at: number): number {
  return (at || ring.length) - 2;
}

/** Whether a ring goes once round the mean of its vertices and never turns back, as most fields do. It is then sound. */
function isStarShaped(coordinates: Ring, start: number, end: number): boolean {
  let centreX = 0;
  let centreY = 0;
  for (let at = start; at < end; at += 2) {
    centreX += coordinates[at];
    centreY += coordinates[at + 1];
  }
  centreX /= (end - start) / 2;
  centreY /= (end - start) / 2;
  let leftTurns = 0;
  let rightTurns = 0;
  let rises = 0;
  for (let at = start, before = end - 2; at < end; before = at, at += 2) {
    const fromY = coordinates[before + 1] - centreY;
    const toY = coordinates[at + 1] - centreY;
    const sweep = (coordinates[before] - centreX) * toY - (coordinates[at] - centreX) * fromY;
    if (sweep > 0) leftTurns++;
    if (sweep < 0) rightTurns++;
    if (fromY < 0 && toY >= 0) rises++;
  }
  return rises === 1 && Math.max(leftTurns, rightTurns) === (end - start) / 2;
}

/** The side of a ring's corner on which a vertex of `other` lies: 1 for left, −1 for right, 0 for on the ring. */
function sideOfCorner(ring: Ring, corner: number, other: Ring, vertex: number): number {
  const [before, after] = [previous(ring, corner), next(ring, corner)];
  const first = Math.sign(turn(ring, before, corner, other, vertex));
  const second = Math.sign(turn(ring, corner, after, other, vertex));
  return turn(ring, before, corner, ring, after) > 0 ? Math.min(first, second) : Math.max(first, second);
}

/** Whether `other` passes through the edge of `ring` that starts at `edge` just at its own vertex `vertex`. */
function crossesAtVertex(ring: Ring, edge: number, other: Ring, vertex: number): boolean {
  const end = next(ring, edge);
  const along = (axis: number): number =>
    (other[vertex + axis] - ring[edge + axis]) * (other[vertex + axis] - ring[end + axis]);
  const isAtStart = other[vertex] === ring[edge] && other[vertex + 1] === ring[edge + 1];
  if (!isAtStart && !(along(0) + along(1) < 0)) return false;
  const side = (neighbour: number): number =>
    isAtStart ? sideOfCorner(ring, edge, other, neighbour) : turn(ring, edge, end, other, neighbour);
  return side(previous(other, vertex)) * side(next(other, vertex)) < 0;
}

/** Where the edge at offset a of `ring` crosses that at offset c of `other`, which may be the same ring. */
function crossingOf(ring: Ring, a: number, other: Ring, c: number): Point | undefined {
  const b = next(ring, a);
  const d = next(other, c);
  if (ring === other && (b === c || d === a)) return undefined;
  const sideOfC = turn(ring, a, b, other, c);
  const sides = sideOfC * turn(ring, a, b, other, d);
  if (sides > 0) return undefined;
  const sideOfA = turn(other, c, d, ring, a);
  const sideOfB = turn(other, c, d, ring, b);
  if (sides < 0 && sideOfA * sideOfB < 0) {
    const share = sideOfA / (sideOfA - sideOfB);
    return [ring[a] + share * (ring[b] - ring[a]), ring[a + 1] + share * (ring[b + 1] - ring[a + 1])];
  }
  if (sideOfC === 0 && crossesAtVertex(ring, a, other, c)) return [other[c], other[c + 1]];
  return sideOfA === 0 && crossesAtVertex(other, c, ring, a) ? [ring[a], ring[a + 1]] : undefined;
}

/** Consecutive edges of a ring, between two offsets. */
interface Edges {
  ring: Ring;
  start: number;
  end: number;
}

/** Compares each of some edges with each of others; within one ring, only with the later ones. */
function compareEdges({ ring, start, end }: Edges, others: Edges): Point | undefined {
  for (let edge = start; edge < end; edge += 2) {
    const first = ring === others.ring ? Math.max(others.start, edge + 4) : others.start;
    for (let other = first; other < others.end; other += 2) {
      const crossing = crossingOf(ring, edge, others.ring, other);
      if (crossing) return crossing;
    }
  }
  return undefined;
}

/** Edges with their bounds, halved until they are few. */
interface Run extends Edges {
  west: number;
  south: number;
  east: number;
  north: number;
  /** A bit for each of east, west, north and south in which every edge advances. With any, none crosses another. */
  headings: number;
  former: Run | undefined;
  latter: Run | undefined;
}

function shortRunOf(ring: Ring, start: number, end: number): Run {
  let west = ring[end % ring.length];
  let south = ring[(end % ring.length) + 1];
  let east = west;
  let north = south;
  let headings = 15;
  for (let at = end - 2, nextX = west, nextY = south; at >= start; at -= 2) {
    const x = ring[at];
    const y = ring[at + 1];
    if (x < west) west = x;
    if (x > east) east = x;
    if (y < south) south = y;
    if (y > north) north = y;
    headings &= (x < nextX ? 1 : x > nextX ? 2 : 0) | (y < nextY ? 4 : y > nextY ? 8 : 0);
    nextX = x;
    nextY = y;
  }
  return { ring, start, end, west, south, east, north, headings, former: undefined, latter: undefined };
}

function runOf(ring: Ring, start = 0, end = ring.length): Run {
  if (end - start <= 2 * shortRun) return shortRunOf(ring, start, end);
  const middle = start + 2 * ((end - start) >> 2);
  const former = runOf(ring, start, middle);
  const latter = runOf(ring, middle, end);
  const west = Math.min(former.west, latter.west);
  const south = Math.min(former.south, latter.south);
  const east = Math.max(former.east, latter.east);
  const north = Math.max(former.north, latter.north);
  const headings = former.headings & latter.headings;
  return { ring, start, end, west, south, east, north, headings, former, latter };
}

/** A search between runs, all of whose calls share the budget for so many edges. */
function searchWithin(edges: number): (first: Run, second: Run) => Finding {
  let budget = comparisonsPerEdge * edges;
  const search = (first: Run, second: Run): Finding => {
    if (first === second && first.headings) return undefined;
    if (first.west > second.east || second.west > first.east) return undefined;
    if (first.south > second.north || second.south > first.north) return undefined;
    if (budget-- < 0) return "unknown";
    const { former, latter } = first;
    if (former && latter) {
      if (first === second) return search(former, former) ?? search(latter, latter) ?? search(former, latter);
      if (!second.former || first.end - first.start > second.end - second.start)
        return search(former, second) ?? search(latter, second);
    }
    if (second.former && second.latter) return search(first, second.former) ?? search(first, second.latter);
    return compareEdges(first, second);
  };
  return search;
}

/** Where the ring between these offsets crosses itself. */
export function findCrossing(coordinates: Ring, start: number, end: number): Finding {
  if (isStarShaped(coordinates, start, end)) return undefined;
  const ring = coordinates.subarray(start, end);
  const edges = { ring, start: 0, end: ring.length };
  if (ring.length <= 4 * shortRun) return compareEdges(edges, edges);
  const whole = runOf(ring);
  return searchWithin(ring.length / 2)(whole, whole);
}

/** Where one of these rings crosses another. */
export function findCrossingBetween(rings: readonly Ring[]): Finding {
  const runs = rings.map((ring) => runOf(ring));
  const search = searchWithin(rings.reduce((sum, ring) => sum + ring.length / 2, 0));
  const index = runs.length > fewRings ? new Flatbush(runs.length) : undefined;
  for (const { west, south, east, north } of runs) index?.add(west, south, east, north);
  index?.finish();
  for (const [place, run] of runs.entries()) {
    for (const near of index?.search(run.west, run.south, run.east, run.north) ?? runs.keys()) {
      const finding = near > place && search(run, runs[near]);
      if (finding) return finding;
    }
  }
  return undefined;
}
