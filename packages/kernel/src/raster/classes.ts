import type { Region } from "../kernel.ts";
import type { Samples } from "./blocks.ts";
import type { RasterKernel } from "./instance.ts";

/** As TIFF's SampleFormat: 1 unsigned, 2 signed, 3 floating point. */
export type SampleFormat = 1 | 2 | 3;

/** A window of codes of one or two bytes, with the address of each code's value; NaN is no data. */
export interface ClassPixels extends Samples {
  values: number;
}

export const mostClasses = 65_535;

/** Turns samples into class codes. Several layers of samples may be laid under one another in one window. */
export class ClassKernel {
  private readonly kernel: RasterKernel;
  private readonly regions: Record<"codes" | "mask" | "nodata" | "byteValues", Region>;
  private window = { address: 0, width: 0, height: 0 };
  private mask = 0;

  constructor(kernel: RasterKernel) {
    this.kernel = kernel;
    const [codes, mask, nodata, byteValues] = Array.from({ length: 4 }, () => kernel.region());
    this.regions = { codes, mask, nodata, byteValues };
    this.reset();
  }

  /** Forgets the codes given so far. */
  reset(): void {
    this.kernel.routines.resetClasses();
  }

  /** Samples of one byte serve as their own codes. `values` has the value of each of the 256. */
  fromBytes(samples: Samples, values: Float64Array): ClassPixels {
    return { ...samples, values: this.kernel.put(this.regions.byteValues, values) };
  }

  /** Gives wider samples codes of one byte, if they hold few classes and those are small whole numbers. */
  narrowed(
    samples: Samples,
    format: SampleFormat,
    nodata: readonly number[],
    width: number,
    height: number,
  ): ClassPixels | undefined {
    const { kernel, regions } = this;
    const address = regions.codes(width * height);
    const values = regions.byteValues(256 * 8);
    const fits = kernel.routines.narrowClasses(
      samples.address,
      samples.stride,
      format * 10 + samples.bytes,
      address,
      width,
      height,
      kernel.put(regions.nodata, Float64Array.from(nodata)),
      nodata.length,
      values,
    );
    return fits ? { address, stride: width, bytes: 1, values } : undefined;
  }

  /** Starts a window in which no pixel has data, and returns it. */
  begin(width: number, height: number): ClassPixels {
    const address = this.regions.codes(width * height * 2);
    new Uint16Array(this.kernel.buffer, address, width * height).fill(0);
    this.window = { address, width, height };
    this.mask = 0;
    return { address, stride: width * 2, bytes: 2, values: this.kernel.routines.classValues() };
  }

  /** Hides from the next `add` the pixels at which these samples are 0. */
  maskBy({ address, stride, bytes }: Samples): void {
    const { width, height } = this.window;
    this.mask = this.regions.mask(width * height);
    this.kernel.routines.readMask(address, stride, bytes, this.mask, width, height);
  }

  /** Fills the pixels that have no data yet. Returns a value that cannot be a class, "too many", or nothing. */
  add(samples: Samples, format: SampleFormat, nodata: readonly number[]): number | "too many" | undefined {
    const { kernel, window, mask } = this;
    this.mask = 0;
    const status = kernel.routines.encodeClasses(
      samples.address,
      samples.stride,
      format * 10 + samples.bytes,
      mask,
      window.address,
      window.width,
      window.height,
      kernel.put(this.regions.nodata, Float64Array.from(nodata)),
      nodata.length,
    );
    if (status === 0) return undefined;
    return status === -2 ? "too many" : new Float64Array(kernel.buffer, kernel.routines.classValues(), 1)[0];
  }
}
