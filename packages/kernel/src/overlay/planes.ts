import type { Region } from "../kernel.ts";
import type { RasterKernel, Samples } from "../raster/index.ts";
import { type OverlayRoutines, overlayRoutines } from "./routines.ts";

/** The address of a bit for each pixel of the rectangle at hand. Bits past the end of a row mean nothing. */
export type Plane = number;

/** The values from one to the other, both included. */
export type Range = [least: number, most: number];

const joins = { and: 0, or: 1, without: 2 };
const longestStep = 63;

/** Tests pixels, and joins and spreads the answers. Pixels are bytes or f64, in rows of `pitch` of them. */
export class PlaneKernel {
  /** The pixels from one row to the next. */
  pitch = 0;
  /** Every pixel of the rectangle, and no bit beyond. */
  whole: Plane = 0;
  private readonly kernel: RasterKernel;
  private readonly routines: OverlayRoutines;
  private readonly regions: Record<"planes" | "set", Region>;
  private readonly byteSets = new WeakMap<readonly Range[], { bits: Uint8Array; runs: number[] }>();
  private spare: Plane = 0;
  private rows = 0;
  private size = 0;
  private apart = 0;

  constructor(kernel: RasterKernel) {
    this.kernel = kernel;
    this.routines = overlayRoutines(kernel);
    this.regions = { planes: kernel.region(), set: kernel.region() };
  }

  /** Starts on a rectangle, and returns so many planes for it, which hold anything. */
  begin(width: number, rows: number, count: number): Plane[] {
    this.pitch = Math.ceil(width / 64) * 64;
    this.rows = rows;
    this.size = (this.pitch / 8) * rows;
    this.apart = (Math.ceil(this.size / 64) + 1) * 64;
    const first = this.regions.planes((count + 2) * this.apart);
    const [whole, spare, ...planes] = Array.from({ length: count + 2 }, (_, i) => first + i * this.apart);
    [this.whole, this.spare] = [whole, spare];
    this.routines.fillPlane(whole, this.pitch / 64, width, rows);
    return planes;
  }

  join(first: Plane, how: keyof typeof joins, second: Plane, to: Plane = first): void {
    this.routines.joinPlanes(first, second, joins[how], to, this.size);
  }

  copy(from: Plane, to: Plane): void {
    this.join(from, "or", from, to);
  }

  clear(plane: Plane): void {
    this.join(plane, "without", plane);
  }

  negate(plane: Plane): void {
    this.join(this.whole, "without", plane, plane);
  }

  isEmpty(plane: Plane): boolean {
    return !this.routines.hasBits(plane, this.size);
  }

  /** The place of the first pixel that is set, in a plane that is not empty. */
  firstIn(plane: Plane): number {
    const bytes = new Uint8Array(this.kernel.buffer, plane, this.size);
    const at = bytes.findIndex(Boolean);
    return 8 * at + Math.log2(bytes[at] & -bytes[at]);
  }

  /** The bytes in some ranges, and those at which a run of them starts and ends in turn. */
  private byteSet(ranges: readonly Range[]): { bits: Uint8Array; runs: number[] } {
    const known = this.byteSets.get(ranges);
    if (known) return known;
    const holds = (byte: number): boolean => ranges.some(([least, most]) => byte >= least && byte <= most);
    const set = { bits: new Uint8Array(32), runs: [] as number[] };
    for (let byte = 0; byte < 256; byte++) {
      if (holds(byte)) set.bits[byte >> 3] |= 1 << (byte & 7);
      if (holds(byte) !== (byte > 0 && holds(byte - 1))) set.runs.push(byte);
    }
    this.byteSets.set(ranges, set);
    return set;
  }

  within({ address, bytes }: Samples, ranges: readonly Range[], to: Plane): void {
    const count = this.size * 8;
    if (bytes === 8) {
      this.clear(to);
      for (const [least, most] of ranges) this.routines.addValuesInRange(address, count, least, most, to);
      return;
    }
    const { bits, runs } = this.byteSet(ranges);
    const [first, end = 256] = runs;
    if (runs.length === 0) this.clear(to);
    else if (runs.length <= 2) this.routines.bytesInRange(address, count, first, end - first - 1, to);
    else this.routines.bytesInSet(address, count, this.kernel.put(this.regions.set, bits), to);
  }

  /** Both are bytes, or both f64. */
  compare(first: Samples, how: "less" | "equal", second: Samples, to: Plane): void {
    const compare = first.bytes === 1 ? this.routines.compareBytes : this.routines.compareValues;
    compare(first.address, second.address, this.size * 8, Number(how === "less"), to);
  }

  /** Sets each pixel that has one set within `reach` each way. The reach doubles at each step. */
  spread(plane: Plane, reach: number): void {
    const { spare, pitch, rows, size } = this;
    this.join(plane, "and", this.whole);
    for (let done = 0, step = 0; done < reach; done += step) {
      step = Math.min(done + 1, reach - done, longestStep);
      this.routines.spreadDown(plane, spare, size, (step * pitch) / 8);
      this.routines.spreadAcross(spare, plane, pitch / 64, rows, step);
    }
  }

  /** Writes the pixels of a part of the rectangle as bytes. `bits` are adjoining planes, the highest bit first. */
  paint(bits: Plane[], part: { left: number; top: number; width: number; rows: number }, to: number): void {
    const { left, top, width, rows } = part;
    const first = bits[0] + (top * this.pitch) / 8;
    this.routines.paintCodes(first, bits.length, this.apart, this.pitch / 64, left, to, width, rows);
  }
}
