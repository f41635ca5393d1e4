import type { Region } from "../kernel.ts";
import type { Samples } from "./blocks.ts";
import type { SampleFormat } from "./classes.ts";
import type { RasterKernel } from "./instance.ts";

/** A sample that is not one of `nodata` has the value sample × `scale` + `offset`. */
export interface SampleMeaning {
  format: SampleFormat;
  nodata: readonly number[];
  scale: number;
  offset: number;
}

/** Turns samples into f64 values, NaN for no data. Several layers of samples may be laid under one another in one window. */
export class ValueKernel {
  private readonly kernel: RasterKernel;
  private readonly regions: Record<"values" | "mask" | "nodata", Region>;
  private window = { address: 0, width: 0, height: 0 };
  private isEmpty = true;
  private mask = 0;

  constructor(kernel: RasterKernel) {
    this.kernel = kernel;
    this.regions = { values: kernel.region(), mask: kernel.region(), nodata: kernel.region() };
  }

  /** Starts a window, and returns it. It holds values once `add` has been called. */
  begin(width: number, height: number): Samples {
    const stride = 8 * (width + (width % 2));
    const address = this.regions.values(stride * height);
    this.window = { address, width, height };
    this.isEmpty = true;
    this.mask = 0;
    return { address, stride, bytes: 8 };
  }

  /** Hides from the next `add` the pixels at which these samples are 0. */
  maskBy({ address, stride, bytes }: Samples): void {
    const { width, height } = this.window;
    this.mask = this.regions.mask(width * height);
    this.kernel.routines.readMask(address, stride, bytes, this.mask, width, height);
  }

  /** Fills the pixels that have no data yet. Returns whether a value was infinite, and so taken as no data. */
  add(samples: Samples, { format, nodata, scale, offset }: SampleMeaning): boolean {
    const { kernel, window, mask, isEmpty } = this;
    const { describeSamples, convertValues } = kernel.routines;
    this.mask = 0;
    this.isEmpty = false;
    describeSamples(kernel.put(this.regions.nodata, Float64Array.from(nodata)), nodata.length, scale, offset);
    const type = format * 10 + samples.bytes;
    const { address, width, height } = window;
    return (
      convertValues(samples.address, samples.stride, type, mask, address, width, height, Number(!isEmpty)) !==
      0
    );
  }
}
