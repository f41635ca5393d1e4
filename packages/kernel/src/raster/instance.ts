import { AreaframeError } from "@areaframe/base";
import compiled from "#wasm/raster";
import { Kernel, type Routine } from "../kernel.ts";

/** The exports of assembly/raster/index.ts, where each is described. */
type Routines = Record<
  | "averageWindow"
  | "beginBand"
  | "classValues"
  | "convertValues"
  | "copySamples"
  | "countWindow"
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
  | "windowHasSpans",
  Routine
>;

/** One instance of the raster kernel, which the wrappers beside it share. */
export class RasterKernel extends Kernel<Routines> {
  constructor() {
    super(compiled());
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
