/** Whether two edges cross. A vertex is known by the address of its x and y, and an edge by its first vertex. */

export const VERTEX_BYTES: usize = 16;

/** Vertices that lie one after another. The last joins the first. */
@unmanaged
export class Ring {
  start!: usize;
  end!: usize;
}

/** The x and y of the crossing last found. */
export const crossing = memory.data(16, 16);

function xOf(vertex: usize): f64 {
  return load<f64>(vertex);
}

function yOf(vertex: usize): f64 {
  return load<f64>(vertex, 8);
}

export function next(ring: Ring, vertex: usize): usize {
  return vertex + VERTEX_BYTES == ring.end ? ring.start : vertex + VERTEX_BYTES;
}

function previous(ring: Ring, vertex: usize): usize {
  return (vertex == ring.start ? ring.end : vertex) - VERTEX_BYTES;
}

/** Positive if c lies left of the line from a to b. */
function turn(a: usize, b: usize, c: usize): f64 {
  return (xOf(b) - xOf(a)) * (yOf(c) - yOf(a)) - (yOf(b) - yOf(a)) * (xOf(c) - xOf(a));
}

/** The side of a ring's corner on which a vertex lies: 1 for left, −1 for right, 0 for on the ring. */
function sideOfCorner(ring: Ring, corner: usize, vertex: usize): f64 {
  const before = previous(ring, corner);
  const after = next(ring, corner);
  const first = Math.sign(turn(before, corner, vertex));
  const second = Math.sign(turn(corner, after, vertex));
  return turn(before, corner, after) > 0 ? min(first, second) : max(first, second);
}

/** Whether `other` passes through an edge of `ring` just at its own vertex `vertex`. */
function crossesAtVertex(ring: Ring, edge: usize, other: Ring, vertex: usize): bool {
  const end = next(ring, edge);
  const before = previous(other, vertex);
  const after = next(other, vertex);
  const x = xOf(vertex);
  const y = yOf(vertex);
  v128.store(crossing, f64x2(x, y));
  if (x == xOf(edge) && y == yOf(edge))
    return sideOfCorner(ring, edge, before) * sideOfCorner(ring, edge, after) < 0;
  const along = (x - xOf(edge)) * (x - xOf(end)) + (y - yOf(edge)) * (y - yOf(end));
  return along < 0 && turn(edge, end, before) * turn(edge, end, after) < 0;
}

/** Whether the edge at a of `ring` crosses that at c of `other`, which may be the same ring. */
export function edgesCross(ring: Ring, a: usize, other: Ring, c: usize): bool {
  const b = next(ring, a);
  const d = next(other, c);
  if (b == c || d == a) return false;
  const sideOfC = inline.always(turn(a, b, c));
  const sides = sideOfC * inline.always(turn(a, b, d));
  if (sides > 0) return false;
  const sideOfA = turn(c, d, a);
  const sideOfB = turn(c, d, b);
  if (sides < 0 && sideOfA * sideOfB < 0) {
    const share = sideOfA / (sideOfA - sideOfB);
    v128.store(crossing, f64x2(xOf(a) + share * (xOf(b) - xOf(a)), yOf(a) + share * (yOf(b) - yOf(a))));
    return true;
  }
  return (
    (sideOfC == 0 && crossesAtVertex(ring, a, other, c)) ||
    (sideOfA == 0 && crossesAtVertex(other, c, ring, a))
  );
}
