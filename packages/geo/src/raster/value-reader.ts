import { type RasterKernel, type Samples, ValueKernel } from "@areaframe/kernel/raster";
import { BandReader, type Reopen } from "./band-reader.ts";
import { within } from "./map-reader.ts";
import type { Tile } from "./mosaic.ts";
import type { Window } from "./windows.ts";

/** Reads windows of a continuous raster as values in the kernel's memory. Each read overwrites the last. */
export class ValueReader {
  /** Whether an infinite value has been read since the last reset. It was taken as no data. */
  hasInfinite = false;
  private readonly bands: BandReader;
  private readonly values: ValueKernel;

  private constructor(kernel: RasterKernel, bands: BandReader) {
    this.bands = bands;
    this.values = new ValueKernel(kernel);
  }

  static async of(kernel: RasterKernel, _tiles: Tile[], reopen: Reopen): Promise<ValueReader> {
    return new ValueReader(kernel, new BandReader(kernel, reopen, (await import("./zstd.ts")).unpackZstd));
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
      if (this.values.add(samples, { format: band.format, ...tile }))
        this.hasInfinite = true;
    }
    return values;
  }
}
