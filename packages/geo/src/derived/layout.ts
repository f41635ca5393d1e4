/** The windows in which a derived map is read, so that its layers' blocks are seldom decoded twice. */

import { tileSide } from "@areaframe/kernel/overlay";
import type { Rectangle } from "../raster/grid.ts";
import { roundUp } from "../raster/grid.ts";
import { type Derivation, type DerivedTile, reachesOf } from "./derivation.ts";

export interface Layout {
  reach: number;
  /** Whether some layer is stored in wide strips, so that a window must take whole rows. */
  isStriped: boolean;
  /** Both are whole tiles of the file that may be written. */
  windowWidth: number;
  windowHeight: number;
  /** A window is worked out in slices of so many rows, which stay in the processor's cache. */
  sliceRows: number;
}

const widestBlock = 4096;
/** A part that needs rows beyond its own decodes two more rows of blocks, so it takes this many of its own. */
const blocksInTallPart = 4;
const tallestWindow = 4096;
const slicePixels = tileSide ** 2;

export function layoutOf({ width, layers, rules }: Derivation): Layout {
  const reach = reachesOf(rules).at(-1) ?? 0;
  const tiles = layers.flatMap((layer) => layer.tiles);
  const isStriped = tiles.some(({ band }) => band.blockWidth > widestBlock);
  const tallest = tiles.reduce(
    (most, { band }) => (band.blockHeight <= tallestWindow ? Math.max(most, band.blockHeight) : most),
    1,
  );
  const blockRows = roundUp(tallest, tileSide);
  const isAligned = layers.every(({ shift, tiles }) =>
    tiles.every(({ top }) => shift && (top - shift[1]) % blockRows === 0),
  );
  const isTall = !isStriped && (reach > 0 || !isAligned);
  const windowWidth = isStriped ? roundUp(width, tileSide) : tileSide;
  const windowHeight = isTall ? Math.min(blocksInTallPart * blockRows, tallestWindow) : blockRows;
  const sliceRows = Math.max(Math.ceil(slicePixels / windowWidth), 6 * reach);
  return { reach, isStriped, windowWidth, windowHeight, sliceRows };
}

export function derivedTile(derivation: Derivation): DerivedTile {
  const { width, height, layers } = derivation;
  const { windowWidth: blockWidth, windowHeight: blockHeight } = layoutOf(derivation);
  const none = new Float64Array(0);
  const band = {
    ...layers[0].tiles[0].band,
    width,
    height,
    blockWidth,
    blockHeight,
    offsets: none,
    sizes: none,
    stack: undefined,
  };
  const place = { left: 0, top: 0, right: width, bottom: height };
  return { band, nodata: [0], unwritten: 0, scale: 1, offset: 0, ...place, derivation };
}

export function slicesOf({ left, top, right, bottom }: Rectangle, { sliceRows }: Layout): Rectangle[] {
  const count = Math.ceil((bottom - top) / sliceRows);
  const rowAt = (slice: number): number => top + Math.round((slice * (bottom - top)) / count);
  return Array.from({ length: count }, (_, i) => ({ left, top: rowAt(i), right, bottom: rowAt(i + 1) }));
}

export function grown({ left, top, right, bottom }: Rectangle, by: number): Rectangle {
  return { left: left - by, top: top - by, right: right + by, bottom: bottom + by };
}
