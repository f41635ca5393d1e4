import type { Region } from "../kernel.ts";
import type { RasterKernel, Samples } from "../raster/index.ts";
import { overlayRoutines } from "./routines.ts";

export const tileSide = 512;

/** Packs square tiles of classes as Deflate. The bytes depend on the pixels alone. */
export class TileKernel {
  private readonly kernel: RasterKernel;
  private readonly regions: Record<"tile" | "tokens" | "packed", Region>;

  constructor(kernel: RasterKernel) {
    this.kernel = kernel;
    this.regions = { tile: kernel.region(), tokens: kernel.region(), packed: kernel.region() };
  }

  /** Packs the tile whose first pixel is at `address`. A stride of 0 repeats one row. */
  pack({ address, stride, bytes }: Samples): Uint8Array {
    const { copyRows, deflateTile } = overlayRoutines(this.kernel);
    const row = tileSide * bytes;
    const size = tileSide * row;
    const tile = stride === row ? address : this.regions.tile(size);
    if (stride !== row) copyRows(address, stride, tile, row, row, tileSide);
    const packed = this.regions.packed(2 * size);
    const length = deflateTile(tile, size, bytes, row, this.regions.tokens(2 * size), packed);
    return new Uint8Array(this.kernel.buffer, packed, length).slice();
  }

  /** A tile of zeros. */
  blank(bytes: number): Uint8Array {
    const address = this.kernel.put(this.kernel.region(), new Uint8Array(tileSide * bytes));
    return this.pack({ address, stride: 0, bytes });
  }
}
