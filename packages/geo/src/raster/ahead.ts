/** Fetching the blocks of a remote map before they are read. */
import { type ByteRange, type Hold, holdAll } from "@areaframe/base";
import { derivationOf } from "../derived/derivation.ts";
import { packedSize, type Reopen } from "./band-reader.ts";
import type { Rectangle } from "./grid.ts";
import { within } from "./map-reader.ts";
import type { Tile } from "./mosaic.ts";
import { inLayer } from "./stack-reader.ts";
import type { TiffBand } from "./tiff-band.ts";
import type { Window } from "./windows.ts";

function isFetched({ file, stack }: TiffBand): boolean {
  if (stack)
    return stack.layers.some(
      ({ pixels }) => pixels && [pixels.band, pixels.mask ?? []].flat().some(isFetched),
    );
  return "address" in file && !file.bytes;
}

/** Whether reading these tiles may have to wait. */
export function isRemote(tiles: readonly Tile[]): boolean {
  const stored = derivationOf(tiles)?.layers.flatMap((layer) => layer.tiles) ?? tiles;
  return stored.some(({ band, mask }) => isFetched(band) || (mask && isFetched(mask)));
}

/** The bytes that reading some windows takes from each remote band. */
function rangesOf(windows: readonly Window[]): Map<TiffBand, ByteRange[]> {
  const ranges = new Map<TiffBand, ByteRange[]>();
  const add = (band: TiffBand, rectangle: Rectangle): void => {
    for (const layer of band.stack?.layers ?? []) {
      // A derived map names a little more than it reads.
      if (!layer.pixels) continue;
      add(layer.pixels.band, inLayer(layer, rectangle));
      if (layer.pixels.mask) add(layer.pixels.mask, inLayer(layer, rectangle));
    }
    if (band.stack || !isFetched(band)) return;
    const { left, top, right, bottom } = rectangle;
    const own = ranges.get(band) ?? [];
    ranges.set(band, own);
    const { blockWidth, blockHeight } = band;
    const across = Math.ceil(band.width / blockWidth);
    for (let row = Math.floor(top / blockHeight); row * blockHeight < bottom; row++) {
      for (let column = Math.floor(left / blockWidth); column * blockWidth < right; column++) {
        const block = row * across + column;
        if (band.sizes[block] > 0) own.push({ offset: band.offsets[block], length: packedSize(band, block) });
      }
    }
  };
  for (const window of windows) {
    for (const tile of window.tiles) {
      add(tile.band, within(tile, window));
      if (tile.mask) add(tile.mask, within(tile, window));
    }
  }
  return ranges;
}

/** Starts to fetch what reading these windows takes. */
export function holdWindows(windows: readonly Window[], reopen: Reopen): Hold {
  return holdAll([...rangesOf(windows)].flatMap(([band, ranges]) => reopen(band.file).hold?.(ranges) ?? []));
}
