/** Lays the files of a VRT's band on one another as GDAL does: the last wins, but where it is clear. */
import type { RasterKernel, Samples } from "@areaframe/kernel/raster";
import type { Rectangle } from "./grid.ts";
import { type Layer, type LayerPixels, sampleBytes, type TiffBand } from "./tiff-band.ts";

type ReadBand = (band: TiffBand, rectangle: Rectangle, unwritten: number) => Samples;

interface Numbers {
  [index: number]: number | bigint;
  readonly length: number;
}
type NumbersType = new (buffer: ArrayBuffer, offset: number) => Numbers;

/** By a sample's format, and then the logarithm of its bytes. */
const arrayTypes: Record<number, NumbersType[]> = {
  1: [Uint8Array, Uint16Array, Uint32Array, BigUint64Array],
  2: [Int8Array, Int16Array, Int32Array, BigInt64Array],
  3: [Uint8Array, Uint16Array, Float32Array, Float64Array],
};

function numbersOf(band: TiffBand, buffer: ArrayBuffer, offset: number): Numbers {
  return new arrayTypes[band.format][Math.log2(sampleBytes(band))](buffer, offset);
}

/** A rectangle of a VRT's band, in the pixels of one of its files. */
export function inLayer({ shift: [x, y] }: Layer, { left, top, right, bottom }: Rectangle): Rectangle {
  return { left: left + x, top: top + y, right: right + x, bottom: bottom + y };
}

export function pixelsOf({ pixels }: Layer): LayerPixels {
  if (pixels) return pixels;
  throw new Error("A tile of a VRT was read before it was opened.");
}

/** The one file that gives a band's samples as they are, as nearly always one does. */
export function soleLayerOf({ stack }: TiffBand): Layer | undefined {
  const [layer, another] = stack?.layers ?? [];
  if (!layer || another || layer.paints) return undefined;
  const { mask, clear } = pixelsOf(layer);
  return !mask && (clear.length === 0 || clear.includes(stack?.ground as number)) ? layer : undefined;
}

/** Lays a band's files on `to`, which holds its ground. `read` may not write there. */
export function layStack(
  kernel: RasterKernel,
  band: TiffBand,
  wanted: Rectangle,
  to: Samples,
  read: ReadBand,
): void {
  const [width, height] = [wanted.right - wanted.left, wanted.bottom - wanted.top];
  const isShown = new Uint8Array(width * height);
  /** Visits the samples of a file, with their places in the rectangle. Reading may move the memory, so it comes first. */
  const each = (
    own: TiffBand,
    samples: Samples,
    visit: (sample: number | bigint, at: number) => void,
  ): void => {
    const from = numbersOf(own, kernel.buffer, samples.address);
    const pitch = samples.stride / samples.bytes;
    for (let row = 0, at = 0; row < height; row++)
      for (let column = 0; column < width; column++) visit(from[row * pitch + column], at++);
  };
  for (const layer of band.stack?.layers ?? []) {
    const { band: own, mask, clear, unwritten } = pixelsOf(layer);
    const rectangle = inLayer(layer, wanted);
    isShown.fill(1);
    if (mask)
      each(mask, read(mask, rectangle, 0), (sample, at) => {
        if (!sample) isShown[at] = 0;
      });
    const samples = read(own, rectangle, unwritten);
    const laid = numbersOf(band, kernel.buffer, to.address);
    each(own, samples, (sample, at) => {
      if (isShown[at] && !clear.includes(Number(sample))) laid[at] = layer.paints ? 1 : sample;
    });
  }
}
