import type { Region } from "../kernel.ts";
import type { RasterKernel } from "./instance.ts";

export type Compression = "none" | "deflate" | "lzw" | "packbits" | "zstd";

const decoders = {
  deflate: "inflate",
  lzw: "decodeLzw",
  packbits: "decodePackBits",
  zstd: "decodeZstd",
} as const;

/** How the samples of a TIFF strip or tile are stored. */
export interface BlockFormat {
  bits: number;
  isSigned: boolean;
  /** The samples of each pixel that the block holds. */
  samples: number;
  /** 1 for none, 2 for differences, 3 for differences of floating-point bytes. */
  predictor: number;
  bigEndian: boolean;
  rowBytes: number;
}

/** A rectangle of one band in the kernel's memory, as little-endian samples of 1, 2, 4 or 8 bytes. */
export interface Samples {
  address: number;
  /** The bytes from one row to the next. */
  stride: number;
  bytes: number;
}

/** Unpacks blocks one at a time, and gathers their samples into a window. */
export class BlockKernel {
  private readonly kernel: RasterKernel;
  private readonly input: Region;
  private readonly blockRegion: Region;
  private readonly windowRegion: Region;
  private block = 0;

  constructor(kernel: RasterKernel) {
    this.kernel = kernel;
    this.input = kernel.region();
    this.blockRegion = kernel.region();
    this.windowRegion = kernel.region();
  }

  /** Unpacks a block of at most `capacity` bytes, and returns them, or `undefined` if it is damaged. */
  unpack(packed: Uint8Array, compression: Compression, capacity: number): Uint8Array | undefined {
    const { kernel } = this;
    this.block = this.blockRegion(capacity);
    let size = Math.min(packed.length, capacity);
    if (compression === "none") kernel.put(this.blockRegion, packed.subarray(0, size));
    else {
      const decode = kernel.routines[decoders[compression]];
      size = decode(kernel.put(this.input, packed), packed.length, this.block, capacity);
    }
    return size < 0 ? undefined : new Uint8Array(kernel.buffer, this.block, size);
  }

  /** Undoes the byte order and predictor of the first rows of the block just unpacked. */
  restore({ bits, samples, predictor, bigEndian, rowBytes }: BlockFormat, rows: number): void {
    const { swapBytes, undoDifferences, undoFloatDifferences } = this.kernel.routines;
    if (bits % 8 !== 0) return;
    const bytes = bits / 8;
    if (predictor === 3) undoFloatDifferences(this.block, rows, rowBytes, samples, bytes);
    // GDAL writes 24-bit samples with their bytes in the reverse of the file's order.
    else if (bytes > 1 && bigEndian !== (bytes === 3)) swapBytes(this.block, rows * rowBytes, bytes);
    if (predictor === 2) undoDifferences(this.block, rows, rowBytes, samples, bytes);
  }

  /** The block from a pixel on, where it holds one band of whole bytes and so needs no copy. */
  inPlace({ bits, rowBytes }: BlockFormat, column: number, row: number): Samples {
    return { address: this.block + row * rowBytes + (column * bits) / 8, stride: rowBytes, bytes: bits / 8 };
  }

  newWindow(width: number, height: number, bytes: number): Samples {
    return { address: this.windowRegion(width * height * bytes), stride: width * bytes, bytes };
  }

  /** Copies one band of a rectangle of the block, from a pixel on, to `to`. */
  copy(format: BlockFormat, from: BlockPlace, to: Samples, width: number, height: number): void {
    const { bits, samples, rowBytes, isSigned } = format;
    const firstBit = (from.column * samples + from.sample) * bits;
    this.kernel.routines.copySamples(
      this.block + from.row * rowBytes + Math.floor(firstBit / 8),
      rowBytes,
      firstBit % 8,
      samples * bits,
      bits,
      Number(isSigned),
      to.address,
      to.stride,
      to.bytes,
      width,
      height,
    );
  }

  /** Sets every sample of a rectangle to these bytes. */
  fill(to: Samples, width: number, height: number, sample: Uint8Array): void {
    const memory = new Uint8Array(this.kernel.buffer);
    const end = to.address + width * to.bytes;
    memory.set(sample, to.address);
    for (let done = to.bytes; to.address + done < end; done *= 2)
      memory.copyWithin(to.address + done, to.address, Math.min(to.address + done, end - done));
    for (let row = 1; row < height; row++) memory.copyWithin(to.address + row * to.stride, to.address, end);
  }
}

interface BlockPlace {
  column: number;
  row: number;
  sample: number;
}
