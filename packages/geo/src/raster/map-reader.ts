import { AreaframeError, countOf } from "@areaframe/base";
import { ClassKernel, type ClassPixels, mostClasses, type RasterKernel } from "@areaframe/kernel/raster";
import { BandReader, type Reopen } from "./band-reader.ts";
import type { Rectangle } from "./grid.ts";
import type { Tile } from "./mosaic.ts";
import type { Window } from "./windows.ts";

const classifyRemedy =
  "For its mean in each zone use areaframe average, or in acreage and frame add --continuous. To count it, classify it first, for example with gdal_calc.py.";

export function tooManyClasses(file: string): AreaframeError {
  const message = `${file} holds more than ${countOf(mostClasses, "distinct value")}, the limit on classes, so it looks like a continuous raster. ${classifyRemedy}`;
  return new AreaframeError("limit", message, { file });
}

function notAClass({ band }: Tile, value: number): AreaframeError {
  const file = band.file.name;
  const shown = band.bits === 32 && Math.abs(value) < 1e6 ? Number(value.toPrecision(7)) : value;
  const message = `${file} holds the value ${shown}, which is not a class number, so it looks like a continuous raster. ${classifyRemedy} If that value marks missing data, give it with --nodata.`;
  return new AreaframeError("input", message, { file, value: String(shown) });
}

function byteValuesOf({ band, nodata }: Tile): Float64Array {
  return Float64Array.from({ length: 256 }, (_, byte) => {
    const value = band.isSigned && byte > 127 ? byte - 256 : byte;
    return nodata.includes(value) ? Number.NaN : value;
  });
}

/** A rectangle of the map in the tile's own columns and rows. */
export function within({ left: x, top: y }: Tile, { left, top, right, bottom }: Rectangle): Rectangle {
  return { left: left - x, top: top - y, right: right - x, bottom: bottom - y };
}

/** Reads windows of a map as class codes in the kernel's memory. Each read overwrites the last. */
export class MapReader {
  private readonly bands: BandReader;
  private readonly classes: ClassKernel;
  private readonly byteValues = new Map<Tile, Float64Array>();

  constructor(kernel: RasterKernel, reopen: Reopen) {
    this.bands = new BandReader(kernel, reopen);
    this.classes = new ClassKernel(kernel);
  }

  /** Forgets the classes met so far, so that what is read next does not depend on what was read before. */
  reset(): void {
    this.classes.reset();
  }

  read(window: Window): ClassPixels {
    const [first, second] = window.tiles;
    const [width, height] = [window.right - window.left, window.bottom - window.top];
    const alone =
      second || first.mask ? undefined : this.bands.read(first.band, within(first, window), first.unwritten);
    if (alone?.bytes === 1) {
      const values = this.byteValues.get(first) ?? byteValuesOf(first);
      this.byteValues.set(first, values);
      return this.classes.fromBytes(alone, values);
    }
    const narrowed = alone && this.classes.narrowed(alone, first.band.format, first.nodata, width, height);
    if (narrowed) return narrowed;
    const pixels = this.classes.begin(width, height);
    for (const tile of window.tiles) {
      const { band, mask, nodata, unwritten } = tile;
      if (mask) this.classes.maskBy(this.bands.read(mask, within(tile, window), 0));
      const samples = alone ?? this.bands.read(band, within(tile, window), unwritten);
      const fault = this.classes.add(samples, band.format, nodata);
      if (fault === "too many") throw tooManyClasses(band.file.name);
      if (fault !== undefined) throw notAClass(tile, fault);
    }
    return pixels;
  }
}
