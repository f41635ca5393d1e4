import { AreaframeError, type Source } from "@areaframe/base";
import compiled from "#wasm/geojson";
import { Kernel, type Routine } from "../kernel.ts";

/** The exports of assembly/geojson/index.ts. */
type Routines = Record<"isExhausted" | "outputBytes" | "outputStart" | "scan", Routine>;

/** The coordinates of polygons, in the order of the text. */
export interface Lifted {
  /** x, y, x, y, … */
  values: Float64Array;
  /**
   * For each geometry: 1 for a Polygon's nesting or 2 for a MultiPolygon's, the offset of its first value, and then
   * the offset at which each ring ends, with `endOfPolygon` and at last `endOfGeometry` among them.
   */
  marks: Int32Array;
}

export const endOfPolygon = -1;
export const endOfGeometry = -2;

/** Stands for "coordinates" in a geometry whose coordinates were lifted, and holds their index in `marks`. */
export const liftedKey = "\u007f";

const usualStretch = 2 ** 18;
const longStretch = 2 ** 24;

/** Bytes that are gathered piece by piece. Room that is never written takes no memory. */
class Gathered {
  bytes: Uint8Array;
  length = 0;

  constructor(expected: number) {
    this.bytes = new Uint8Array(expected);
  }

  add(piece: Uint8Array): void {
    if (this.length + piece.length > this.bytes.length) {
      const larger = new Uint8Array(Math.ceil(1.5 * (this.length + piece.length)));
      larger.set(this.bytes.subarray(0, this.length));
      this.bytes = larger;
    }
    this.bytes.set(piece, this.length);
    this.length += piece.length;
  }
}

/** Parts GeoJSON in UTF-8 into its polygons' coordinates and the rest. The kernel holds a stretch of it at a time. */
export function liftCoordinates(text: Source, stretch = usualStretch): Lifted & { rest: Uint8Array } {
  let memory = new Uint8Array(0);
  const parse = (start: number, end: number): number => {
    if (memory.length === 0) memory = new Uint8Array(kernel.buffer);
    let written = "";
    for (let at = start; at < end; at++) written += String.fromCharCode(memory[at]);
    return Number(written);
  };
  const kernel: Kernel<Routines> = new Kernel(compiled(), { coordinates: { parse } });
  const { isExhausted, outputBytes, outputStart, scan } = kernel.routines;
  const input = kernel.region();
  const outputs = [text.size, text.size, text.size >> 4].map((bytes) => new Gathered(bytes));
  const [rest, values, marks] = outputs;
  const scratch = new Uint8Array(Math.min(text.size, longStretch));
  try {
    for (let at = 0, size = stretch, isLast = false; !isLast; ) {
      const piece = text.read(at, size, scratch);
      isLast = at + size >= text.size;
      const taken = scan(
        kernel.put(input, piece),
        piece.length,
        Number(isLast),
        values.length / 8,
        marks.length / 4,
      );
      for (const [kind, output] of outputs.entries())
        output.add(new Uint8Array(kernel.buffer, outputStart(kind), outputBytes(kind)));
      at += taken;
      // A geometry that is cut off is scanned again, so the stretches grow until little is.
      if (size - taken > size / (size < longStretch ? 8 : 2)) size *= 2;
    }
  } catch (error) {
    if (!isExhausted()) throw error;
    const message = `${text.name} has a geometry too large to read as GeoJSON. Convert it to a GeoPackage.`;
    throw new AreaframeError("limit", message, { file: text.name });
  }
  return {
    rest: rest.bytes.subarray(0, rest.length),
    values: new Float64Array(values.bytes.buffer, 0, values.length / 8),
    marks: new Int32Array(marks.bytes.buffer, 0, marks.length / 4),
  };
}
