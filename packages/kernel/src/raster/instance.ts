import { AreaframeError } from "@areaframe/base";
import compiled from "#wasm/raster";

type Routine = (...numbers: number[]) => number;

/** The exports of assembly/raster/index.ts, where each is described. */
type Routines = Record<
  | "averageWindow"
  | "beginBand"
  | "classValues"
  | "convertValues"
  | "copySamples"
  | "countWindow"
  | "createRegion"
  | "decodeLzw"
  | "decodePackBits"
  | "decodeZstd"
  | "describeSamples"
  | "encodeClasses"
  | "faceCount"
  | "faceMembers"
  | "faceRecords"
  | "finishPart"
  | "inflate"
  | "isExhausted"
  | "limitSteps"
  | "momentCount"
  | "momentRecords"
  | "narrowClasses"
  | "readMask"
  | "reserveRegion"
  | "resetClasses"
  | "resetFaces"
  | "resetTallies"
  | "selectEdges"
  | "setPixelAreas"
  | "stepsTaken"
  | "swapBytes"
  | "sweepCenters"
  | "sweepCoverage"
  | "tallyRecords"
  | "undoDifferences"
  | "undoFloatDifferences"
  | "wantFewClasses"
  | "windowHasSpans",
  Routine
>;

/** Makes room for so many bytes and returns their address. The memory is reused by the next call. */
export type Region = (size: number) => number;

/** One instance of the raster kernel, which the wrappers beside it share. Its memory goes when it does. */
export class RasterKernel {
  readonly routines: Routines;
  private readonly memory: WebAssembly.Memory;

  constructor() {
    const { exports } = new WebAssembly.Instance(compiled());
    this.routines = exports as Routines;
    this.memory = exports.memory as WebAssembly.Memory;
  }

  /** The kernel's memory. Views of it lapse whenever it grows. */
  get buffer(): ArrayBuffer {
    return this.memory.buffer;
  }

  region(): Region {
    const region = this.routines.createRegion();
    return (size) => this.routines.reserveRegion(region, Math.min(size, 2 ** 30));
  }

  /** Copies numbers to a region, and returns their address. */
  put(region: Region, numbers: ArrayBufferView): number {
    const address = region(numbers.byteLength);
    const bytes = new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
    new Uint8Array(this.buffer).set(bytes, address);
    return address;
  }

  /** Runs calls to the kernel, and turns a lack of memory into an error for the user. */
  guarded<Value>(calls: () => Value): Value {
    try {
      return calls();
    } catch (error) {
      if (!this.routines.isExhausted()) throw error;
      const message =
        "Counting needs more memory than the limit of 1.9 GB. Split the polygons into several files, or store the raster in tiles with gdal_translate -co TILED=YES.";
      throw new AreaframeError("limit", message);
    }
  }
}
