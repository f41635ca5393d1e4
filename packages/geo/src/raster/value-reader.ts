import { type RasterKernel, type Samples, ValueKernel } from "@areaframe/kernel/raster";
import { BandReader, type Reopen } from "./band-reader.ts";
import { within } from "./map-reader.ts";
import { addValue, type Tails } from "./tails.ts";
import type { Window } from "./windows.ts";

/** Primes, so that the sampled pixels do not line up in a few columns. */
const sampleSteps = [251, 61, 13];
const leastSampled = 256;

/** Reads windows of a continuous raster as values in the kernel's memory. Each read overwrites the last. */
export class ValueReader {
  /** Whether an infinite value has been read since the last reset. It was taken as no data. */
  hasInfinite = false;
  /** Of a sample of the values read since the last reset. */
  tails: Tails = { low: [], high: [] };
  private readonly kernel: RasterKernel;
  private readonly bands: BandReader;
  private readonly values: ValueKernel;

  constructor(kernel: RasterKernel, reopen: Reopen) {
    this.kernel = kernel;
    this.bands = new BandReader(kernel, reopen);
    this.values = new ValueKernel(kernel);
  }

  reset(): void {
    this.hasInfinite = false;
    this.tails = { low: [], high: [] };
  }

  read(window: Window): Samples {
    const values = this.values.begin(window.right - window.left, window.bottom - window.top);
    for (const tile of window.tiles) {
      const { band, mask, unwritten } = tile;
      if (mask) this.values.maskBy(this.bands.read(mask, within(tile, window), 0));
      const samples = this.bands.read(band, within(tile, window), unwritten);
      if (this.values.add(samples, { format: band.format, ...tile })) this.hasInfinite = true;
    }
    this.sample(values, window);
    return values;
  }

  private sample({ address, stride }: Samples, { left, right, top, bottom }: Window): void {
    const [width, height] = [right - left, bottom - top];
    const values = new Float64Array(this.kernel.buffer, address, (stride / 8) * height);
    const step = sampleSteps.find((candidate) => width * height >= leastSampled * candidate) ?? 1;
    for (let at = 0; at < width * height; at += step) {
      const value = values[Math.floor(at / width) * (stride / 8) + (at % width)];
      if (!Number.isNaN(value)) addValue(this.tails, value);
    }
  }
}
