import { type RasterKernel, type Samples, ValueKernel } from "@areaframe/kernel/raster";
import { BandReader, type Reopen } from "./band-reader.ts";
import { within } from "./map-reader.ts";
import type { Window } from "./windows.ts";

/** Reads windows of a continuous raster as values in the kernel's memory. Each read overwrites the last. */
export class ValueReader {
  /** Whether an infinite value has been read since the last reset. It was taken as no data. */
  hasInfinite = false;
  private readonly bands: BandReader;
  private readonly values: ValueKernel;

  constructor(kernel: RasterKernel, reopen: Reopen) {
    this.bands = new BandReader(kernel, reopen);
    this.values = new ValueKernel(kernel);
  }

  reset(): void {
    this.hasInfinite = false;
  }

  read(window: Window): Samples {
    const values = this.values.begin(window.right - window.left, window.bottom - window.top);
    for (const tile of window.tiles) {
      const { band, mask, unwritten } = tile;
      if (mask) this.values.maskBy(this.bands.read(mask, within(tile, window), 0));
      const samples = this.bands.read(band, within(tile, window), unwritten);
      if (this.values.add(samples, { format: band.format, ...tile })) this.hasInfinite = true;
    }
    return values;
  }
}
