/** x, y and z of each unit in turn. On a plane, z is zero. */
export type Places = Float64Array;

const leafSize = 8;
const radiansPerDegree = Math.PI / 180;
const earthRadius = 6_371_000;

export function placesOnPlane(x: ArrayLike<number>, y: ArrayLike<number>): Places {
  return Float64Array.from({ length: 3 * x.length }, (_, at) => [x, y][at % 3]?.[Math.floor(at / 3)] ?? 0);
}

/** Places in space have no seam at the antimeridian. They are whole centimetres, whatever the engine's cosine. */
export function placesOnGlobe(longitudes: ArrayLike<number>, latitudes: ArrayLike<number>): Places {
  const places = new Float64Array(3 * longitudes.length);
  for (let unit = 0; unit < longitudes.length; unit++) {
    const [longitude, latitude] = [longitudes[unit] * radiansPerDegree, latitudes[unit] * radiansPerDegree];
    const fromAxis = 100 * earthRadius * Math.cos(latitude);
    places[3 * unit] = Math.round(fromAxis * Math.cos(longitude));
    places[3 * unit + 1] = Math.round(fromAxis * Math.sin(longitude));
    places[3 * unit + 2] = Math.round(100 * earthRadius * Math.sin(latitude));
  }
  return places;
}

/**
 * A k-d tree from which points can be taken, searched upward from a point's own leaf (Bentley 1990).
 * Points are numbered in the tree's own order, and node k has the children 2k and 2k + 1.
 */
export class PlaceTree {
  /** The unit that each point is. */
  readonly units: Int32Array;
  private readonly places: Places;
  private readonly firstLeaf: number;
  private readonly leafOf: Int32Array;
  /** For each node: its first point, its axis and the place of its cut, and its points that are left. */
  private readonly starts: Int32Array;
  private readonly axes: Uint8Array;
  private readonly cuts: Float64Array;
  private readonly sizes: Int32Array;
  private readonly counts: Int32Array;
  private readonly isGone: Uint8Array;
  private best = -1;
  private bestDistance = 0;

  constructor(places: Places, units: Int32Array) {
    this.units = units.slice();
    this.firstLeaf = 1;
    while (this.firstLeaf * leafSize < units.length) this.firstLeaf *= 2;
    this.leafOf = new Int32Array(units.length);
    this.starts = new Int32Array(2 * this.firstLeaf);
    this.sizes = new Int32Array(2 * this.firstLeaf);
    this.axes = new Uint8Array(this.firstLeaf);
    this.cuts = new Float64Array(this.firstLeaf);
    this.split(places, 1, 0, units.length);
    this.places = new Float64Array(3 * units.length);
    for (let at = 0; at < this.places.length; at++)
      this.places[at] = places[3 * this.units[Math.floor(at / 3)] + (at % 3)];
    this.counts = this.sizes.slice();
    this.isGone = new Uint8Array(units.length);
  }

  remove(point: number): void {
    this.isGone[point] = 1;
    for (let node = this.leafOf[point]; node > 0; node >>= 1) this.counts[node]--;
  }

  putBack(point: number): void {
    this.isGone[point] = 0;
    for (let node = this.leafOf[point]; node > 0; node >>= 1) this.counts[node]++;
  }

  putAllBack(): void {
    this.isGone.fill(0);
    this.counts.set(this.sizes);
  }

  /** The nearest other point that is left, or −1. */
  nearest(point: number): number {
    this.best = -1;
    this.bestDistance = Infinity;
    this.search(this.leafOf[point], point);
    for (let node = this.leafOf[point]; node > 1; node >>= 1) {
      const gap = this.places[3 * point + this.axes[node >> 1]] - this.cuts[node >> 1];
      if (gap * gap < this.bestDistance) this.search(node ^ 1, point);
    }
    return this.best;
  }

  private search(node: number, point: number): void {
    if (this.counts[node] === 0) return;
    const { places } = this;
    if (node < this.firstLeaf) {
      const gap = places[3 * point + this.axes[node]] - this.cuts[node];
      const near = 2 * node + (gap < 0 ? 0 : 1);
      this.search(near, point);
      if (gap * gap < this.bestDistance) this.search(near ^ 1, point);
      return;
    }
    for (let other = this.starts[node], end = other + this.sizes[node]; other < end; other++) {
      if (this.isGone[other] || other === point) continue;
      const x = places[3 * other] - places[3 * point];
      const y = places[3 * other + 1] - places[3 * point + 1];
      const z = places[3 * other + 2] - places[3 * point + 2];
      const distance = x * x + y * y + z * z;
      if (distance >= this.bestDistance) continue;
      this.best = other;
      this.bestDistance = distance;
    }
  }

  /** Halves the points along their widest axis. Ties go by unit, so that the order is the same on every engine. */
  private split(places: Places, node: number, start: number, end: number): void {
    this.starts[node] = start;
    this.sizes[node] = end - start;
    if (node >= this.firstLeaf) {
      this.leafOf.fill(node, start, end);
      return;
    }
    const own = this.units.subarray(start, end);
    const widths = [0, 1, 2].map((axis) => {
      let [least, most] = [Infinity, -Infinity];
      for (const unit of own) {
        least = Math.min(least, places[3 * unit + axis]);
        most = Math.max(most, places[3 * unit + axis]);
      }
      return most - least;
    });
    const axis = widths.indexOf(Math.max(...widths));
    own.sort((a, b) => places[3 * a + axis] - places[3 * b + axis] || a - b);
    const middle = (start + end) >> 1;
    this.axes[node] = axis;
    this.cuts[node] = places[3 * this.units[middle] + axis];
    this.split(places, 2 * node, start, middle);
    this.split(places, 2 * node + 1, middle, end);
  }
}
