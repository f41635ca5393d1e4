import { overlayRoutines } from "@areaframe/kernel/overlay";
import type { RasterKernel, Samples } from "@areaframe/kernel/raster";
import type { BandReader } from "../raster/band-reader.ts";
import { intersection, type Rectangle, roundUp } from "../raster/grid.ts";
import { sampleBytes, type TiffBand } from "../raster/tiff-band.ts";

interface Slot {
  address: number;
  size: number;
  /** The round in which it was last used. */
  round: number;
}

/** Small blocks are kept together, in cells of this width and this many pixels. */
const leastCellWidth = 256;
const leastCellPixels = 2 ** 16;

/** Keeps the decoded blocks that this round of reading or the last has used, since neighbouring windows share them. */
export class BlockCache {
  private readonly kernel: RasterKernel;
  private readonly bands: BandReader;
  private readonly mostBytes: number;
  private readonly numbers = new Map<TiffBand, number>();
  /** The one that was used longest ago comes first. */
  private readonly held = new Map<string, Slot>();
  private bytes = 0;
  private round = 0;

  constructor(kernel: RasterKernel, bands: BandReader, mostBytes: number) {
    this.kernel = kernel;
    this.bands = bands;
    this.mostBytes = mostBytes;
  }

  nextRound(): void {
    this.round++;
  }

  /** Copies a rectangle that lies within the band. */
  copy(band: TiffBand, wanted: Rectangle, unwritten: number, to: Samples): void {
    const { copyRows } = overlayRoutines(this.kernel);
    const width = Math.min(roundUp(leastCellWidth, band.blockWidth), band.width);
    const height = Math.min(roundUp(leastCellPixels / width, band.blockHeight), band.height);
    const { bytes } = to;
    for (let top = wanted.top - (wanted.top % height); top < wanted.bottom; top += height) {
      for (let left = wanted.left - (wanted.left % width); left < wanted.right; left += width) {
        const right = Math.min(left + width, band.width);
        const cell = { left, top, right, bottom: Math.min(top + height, band.height) };
        const part = intersection(cell, wanted) as Rectangle;
        const from = this.cell(band, cell, unwritten, width * height * bytes);
        const stride = (right - left) * bytes;
        copyRows(
          from + (part.top - top) * stride + (part.left - left) * bytes,
          stride,
          to.address + (part.top - wanted.top) * to.stride + (part.left - wanted.left) * bytes,
          to.stride,
          (part.right - part.left) * bytes,
          part.bottom - part.top,
        );
      }
    }
  }

  private cell(band: TiffBand, cell: Rectangle, unwritten: number, size: number): number {
    if (!this.numbers.has(band)) this.numbers.set(band, this.numbers.size);
    const key = `${this.numbers.get(band)} ${cell.left} ${cell.top}`;
    let slot = this.held.get(key);
    if (slot) this.held.delete(key);
    else {
      const { address, stride } = this.bands.read(band, cell, unwritten);
      const row = (cell.right - cell.left) * sampleBytes(band);
      slot = this.freeSlot(size);
      overlayRoutines(this.kernel).copyRows(address, stride, slot.address, row, row, cell.bottom - cell.top);
    }
    slot.round = this.round;
    this.held.set(key, slot);
    return slot.address;
  }

  private freeSlot(size: number): Slot {
    const isFull = this.bytes + size > this.mostBytes;
    for (const [key, slot] of this.held) {
      if (!isFull && slot.round >= this.round - 1) break;
      if (slot.size < size) continue;
      this.held.delete(key);
      return slot;
    }
    this.bytes += size;
    return { address: this.kernel.region()(size), size, round: this.round };
  }
}
