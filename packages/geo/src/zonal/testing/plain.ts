/** Slow and plain twins of the span counter. A polygon is a list of rings, and a ring a list of [x, y]. */

/** Whether a point is inside, by the parity of the edges that a ray to the east crosses. */
export function holds(polygon, x, y) {
  let inside = false;
  for (const ring of polygon) {
    ring.forEach(([x1, y1], i) => {
      const [x2, y2] = ring[(i + 1) % ring.length];
      if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) inside = !inside;
    });
  }
  return inside;
}

export function signedArea(ring) {
  return ring.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = ring[(i + 1) % ring.length];
    return sum + (x * nextY - nextX * y) / 2;
  }, 0);
}

/** The part of a ring inside a convex one whose signed area is positive, by Sutherland and Hodgman's method. */
export function clip(ring, convex) {
  return convex.reduce((kept, [x1, y1], i) => {
    const [x2, y2] = convex[(i + 1) % convex.length];
    const side = ([x, y]) => (x2 - x1) * (y - y1) - (y2 - y1) * (x - x1);
    return kept.flatMap((from, j) => {
      const to = kept[(j + 1) % kept.length];
      const share = side(from) / (side(from) - side(to));
      const crossing = from.map((value, axis) => value + share * (to[axis] - value));
      return [...(side(from) >= 0 ? [from] : []), ...(side(from) * side(to) < 0 ? [crossing] : [])];
    });
  }, ring);
}

export function box(left, top, right, bottom) {
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
}
