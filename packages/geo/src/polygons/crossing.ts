/** Finds where a ring crosses itself. A ring that only touches itself, as Esri's inverted holes do, is sound. */
import { type Bounds, boundsOf } from "./rings.ts";

type Ring = Float64Array;

/** Runs of at most this many edges are compared pair by pair. */
const shortRun = 8;
/** Real borders need a few comparisons of runs for each edge. Past this many the search gives up, to stay linear. */
const comparisonsPerEdge = 100;

/** Positive if the vertex at offset c lies left of the line from a to b. */
function turn(ring: Ring, a: number, b: number, c: number): number {
  return (
    (ring[b] - ring[a]) * (ring[c + 1] - ring[a + 1]) - (ring[b + 1] - ring[a + 1]) * (ring[c] - ring[a])
  );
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

/** The side of the path before → corner → after on which a vertex lies: 1 for left, −1 for right, 0 for on it. */
function sideOfCorner(ring: Ring, before: number, corner: number, after: number, vertex: number): number {
  const first = Math.sign(turn(ring, before, corner, vertex));
  const second = Math.sign(turn(ring, corner, after, vertex));
  return turn(ring, before, corner, after) > 0 ? Math.min(first, second) : Math.max(first, second);
}

/** Whether the ring passes through the edge that starts at `edge` just at its own vertex `vertex`. */
function crossesAtVertex(ring: Ring, edge: number, vertex: number): boolean {
  const next = (at: number): number => (at + 2) % ring.length;
  const previous = (at: number): number => (at + ring.length - 2) % ring.length;
  const end = next(edge);
  const along = (axis: number): number =>
    (ring[vertex + axis] - ring[edge + axis]) * (ring[vertex + axis] - ring[end + axis]);
  const isAtStart = ring[vertex] === ring[edge] && ring[vertex + 1] === ring[edge + 1];
  if (!isAtStart && !(along(0) + along(1) < 0)) return false;
  const side = (neighbour: number): number =>
    isAtStart ? sideOfCorner(ring, previous(edge), edge, end, neighbour) : turn(ring, edge, end, neighbour);
  return side(previous(vertex)) * side(next(vertex)) < 0;
}

/** Where the edges that start at offsets a and c cross, if they do. */
function crossingOf(ring: Ring, a: number, c: number): [number, number] | undefined {
  const b = a + 2 === ring.length ? 0 : a + 2;
  const d = c + 2 === ring.length ? 0 : c + 2;
  if (b === c || d === a) return undefined;
  const sideOfC = turn(ring, a, b, c);
  const sides = sideOfC * turn(ring, a, b, d);
  if (sides > 0) return undefined;
  const sideOfA = turn(ring, c, d, a);
  const sideOfB = turn(ring, c, d, b);
  if (sides < 0 && sideOfA * sideOfB < 0) {
    const share = sideOfA / (sideOfA - sideOfB);
    return [ring[a] + share * (ring[b] - ring[a]), ring[a + 1] + share * (ring[b + 1] - ring[a + 1])];
  }
  if (sideOfC === 0 && crossesAtVertex(ring, a, c)) return [ring[c], ring[c + 1]];
  return sideOfA === 0 && crossesAtVertex(ring, c, a) ? [ring[a], ring[a + 1]] : undefined;
}

/** Compares each edge in a range of offsets with the later ones in another. */
function compareEdges(
  ring: Ring,
  start: number,
  end: number,
  otherStart: number,
  otherEnd: number,
): [number, number] | undefined {
  for (let edge = start; edge < end; edge += 2) {
    for (let other = Math.max(otherStart, edge + 4); other < otherEnd; other += 2) {
      const crossing = crossingOf(ring, edge, other);
      if (crossing) return crossing;
    }
  }
  return undefined;
}

/** Consecutive edges with their bounds, halved until they are few. `start` and `end` are offsets in the ring. */
interface Run {
  start: number;
  end: number;
  bounds: Bounds;
  halves?: [Run, Run];
}

function runOf(ring: Ring, start: number, end: number): Run {
  if (end - start <= 2 * shortRun) {
    const points =
      end < ring.length ? ring.subarray(start, end + 2) : [...ring.subarray(start), ring[0], ring[1]];
    return { start, end, bounds: boundsOf(points), halves: undefined };
  }
  const middle = start + 2 * ((end - start) >> 2);
  const halves: [Run, Run] = [runOf(ring, start, middle), runOf(ring, middle, end)];
  return { start, end, bounds: boundsOf([...halves[0].bounds, ...halves[1].bounds]), halves };
}

/**
 * A point at which the ring between these offsets crosses itself, `undefined` if there is none, or "unknown" for
 * a ring so tangled that the search gave up.
 */
export function findCrossing(
  coordinates: Ring,
  start: number,
  end: number,
): [number, number] | "unknown" | undefined {
  if (isStarShaped(coordinates, start, end)) return undefined;
  const ring = coordinates.subarray(start, end);
  if (ring.length <= 4 * shortRun) return compareEdges(ring, 0, ring.length, 0, ring.length);
  let budget = (comparisonsPerEdge * ring.length) / 2;
  const search = (first: Run, second: Run): ReturnType<typeof findCrossing> => {
    const a = first.bounds;
    const b = second.bounds;
    if (a[0] > b[2] || b[0] > a[2] || a[1] > b[3] || b[1] > a[3]) return undefined;
    if (budget-- < 0) return "unknown";
    const { halves } = first;
    if (halves && first === second)
      return search(halves[0], halves[0]) ?? search(halves[1], halves[1]) ?? search(halves[0], halves[1]);
    if (halves && (!second.halves || first.end - first.start > second.end - second.start))
      return search(halves[0], second) ?? search(halves[1], second);
    if (second.halves) return search(first, second.halves[0]) ?? search(first, second.halves[1]);
    return compareEdges(ring, first.start, first.end, second.start, second.end);
  };
  const whole = runOf(ring, 0, ring.length);
  return search(whole, whole);
}
