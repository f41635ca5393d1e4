import type { Source, SourceReference } from "@areaframe/base";
import { BlockKernel, type RasterKernel, type Samples } from "@areaframe/kernel/raster";
import { damaged } from "./faults.ts";
import type { Rectangle } from "./grid.ts";
import { decodeLerc } from "./lerc.ts";
import { inLayer, layStack, pixelsOf, soleLayerOf } from "./stack-reader.ts";
import { sampleBytes, type TiffBand } from "./tiff-band.ts";

export type Reopen = (reference: SourceReference) => Source;

/** Blocks mostly lie one after another. Small ones are read together, and so are larger ones once they are seen to. */
const readAhead = 2 ** 18;
const smallBlock = 2 ** 14;

/** A value as a little-endian sample of the band. */
function sampleOf(value: number, band: TiffBand): Uint8Array {
  const view = new DataView(new ArrayBuffer(8));
  // The largest 64-bit whole number, a common mark of no data, is rounded up by one as a double.
  const excess = BigInt(value === 2 ** (band.isSigned ? 63 : 64));
  if (band.format !== 3) view.setBigInt64(0, BigInt(value) - excess, true);
  else if (band.bits === 32) view.setFloat32(0, value, true);
  else view.setFloat64(0, value, true);
  return new Uint8Array(view.buffer, 0, sampleBytes(band));
}

/** No method makes data twice as large, so a damaged size cannot ask for much memory. */
export function packedSize({ sizes, rowBytes, blockHeight }: TiffBand, block: number): number {
  return Math.min(sizes[block], 2 * rowBytes * blockHeight + 1024);
}

/** Reads rectangles of TIFF bands into the kernel's memory. Each read overwrites the last. */
export class BandReader {
  private readonly kernel: RasterKernel;
  private readonly blocks: BlockKernel;
  /** Holds the window of a VRT while its files are read through `blocks`. */
  private stacked?: BlockKernel;
  private readonly reopen: Reopen;
  /** Reused for reads, so that a large map leaves no garbage behind. */
  private readonly scratch = new Uint8Array(2 ** 21);
  private readonly sources = new Map<TiffBand, Source>();
  private held: { band?: TiffBand; offset: number; bytes: Uint8Array } = {
    offset: 0,
    bytes: new Uint8Array(0),
  };

  constructor(kernel: RasterKernel, reopen: Reopen) {
    this.kernel = kernel;
    this.blocks = new BlockKernel(kernel);
    this.reopen = reopen;
  }

  /** Reads a rectangle that lies within the band. Blocks that were never written are filled with `unwritten`. */
  read(band: TiffBand, rectangle: Rectangle, unwritten: number): Samples {
    if (band.stack) return this.readStack(band, rectangle, band.stack.ground);
    const { left, top, right, bottom } = rectangle;
    const { blockWidth, blockHeight, sample } = band;
    const across = Math.ceil(band.width / blockWidth);
    const bytes = sampleBytes(band);
    const isPlain = band.samples === 1 && band.bits === bytes * 8;
    let window: Samples | undefined;
    for (let y = top, height = 0; y < bottom; y += height) {
      const row = y % blockHeight;
      height = Math.min(blockHeight - row, bottom - y);
      for (let x = left, width = 0; x < right; x += width) {
        const column = x % blockWidth;
        width = Math.min(blockWidth - column, right - x);
        const block = ((y - row) / blockHeight) * across + (x - column) / blockWidth;
        const isWritten = band.sizes[block] > 0;
        if (isWritten) this.unpack(band, block, Math.min(blockHeight, band.height - (y - row)));
        if (isWritten && isPlain && width === right - left && height === bottom - top)
          return this.blocks.inPlace(band, column, row);
        window ??= this.blocks.newWindow(right - left, bottom - top, bytes);
        const to = { ...window, address: window.address + (y - top) * window.stride + (x - left) * bytes };
        if (isWritten) this.blocks.copy(band, { column, row, sample }, to, width, height);
        else this.blocks.fill(to, width, height, sampleOf(unwritten, band));
      }
    }
    return window as Samples;
  }

  private readStack(band: TiffBand, rectangle: Rectangle, ground: number): Samples {
    const sole = soleLayerOf(band);
    if (sole) return this.read(pixelsOf(sole).band, inLayer(sole, rectangle), pixelsOf(sole).unwritten);
    const [width, height] = [rectangle.right - rectangle.left, rectangle.bottom - rectangle.top];
    this.stacked ??= new BlockKernel(this.kernel);
    const window = this.stacked.newWindow(width, height, sampleBytes(band));
    this.stacked.fill(window, width, height, sampleOf(ground, band));
    layStack(this.kernel, band, rectangle, window, this.read.bind(this));
    return window;
  }

  private packedBytes(band: TiffBand, offset: number, size: number): Uint8Array {
    const start = offset - this.held.offset;
    if (band === this.held.band && start >= 0 && start + size <= this.held.bytes.length)
      return this.held.bytes.subarray(start, start + size);
    const source = this.sources.get(band) ?? this.reopen(band.file);
    this.sources.set(band, source);
    const follows = band === this.held.band && start >= 0 && start <= this.held.bytes.length + smallBlock;
    const length = !source.hold && (size < smallBlock || follows) ? Math.max(size, readAhead) : size;
    this.held = { band, offset, bytes: source.read(offset, length, this.scratch) };
    return this.held.bytes.subarray(0, size);
  }

  private unpack(band: TiffBand, block: number, rows: number): void {
    const { compression, rowBytes } = band;
    const capacity = rowBytes * band.blockHeight;
    const offset = band.offsets[block];
    const packed = this.packedBytes(band, offset, packedSize(band, block));
    const bytes = band.isLerc
      ? this.unpackLerc(band, packed, capacity)
      : this.blocks.unpack(packed, compression, capacity);
    if (!bytes || bytes.length < rows * rowBytes)
      throw damaged(band.file.name, `block ${block + 1}, at byte ${offset}, cannot be unpacked`);
    this.blocks.restore(band, rows);
  }

  private unpackLerc(band: TiffBand, packed: Uint8Array, capacity: number): Uint8Array | undefined {
    const blob = this.blocks.unpack(packed, band.compression, 2 * capacity + 1024);
    const samples = blob && decodeLerc(blob, band);
    return samples && this.blocks.unpack(samples, "none", capacity);
  }
}
