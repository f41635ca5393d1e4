/** Cuts a VRT into tiles that do not overlap, each of which the same files cover whole. */
import { AreaframeError } from "@areaframe/base";
import type { Rectangle } from "./grid.ts";
import type { Tile } from "./mosaic.ts";
import type { Layer, TiffBand } from "./tiff-band.ts";

const mostPieces = 100_000;
const mostSteps = 5e7;

/** A rectangle of a VRT's tile, in that tile's own pixels, with the layers that cover it. */
function cropStack(tile: Tile, to: Rectangle, layersOf = (band: TiffBand) => band.stack?.layers ?? []): Tile {
  const [width, height] = [to.right - to.left, to.bottom - to.top];
  const moved = (layer: Layer): Layer => ({
    ...layer,
    ...{ left: 0, top: 0, right: width, bottom: height },
    shift: [layer.shift[0] + to.left, layer.shift[1] + to.top],
  });
  const cropped = (band: TiffBand): TiffBand => ({
    ...band,
    width,
    height,
    stack: { ground: band.stack?.ground ?? 0, layers: layersOf(band).map(moved) },
  });
  const [left, top] = [tile.left + to.left, tile.top + to.top];
  return {
    ...tile,
    ...{ left, top, right: left + width, bottom: top + height },
    band: cropped(tile.band),
    mask: tile.mask && cropped(tile.mask),
  };
}

/** The places from 0 to `end` at which any of these layers starts or stops. */
function cutsOf(sides: number[], end: number): number[] {
  return [...new Set([0, end, ...sides.filter((at) => at > 0 && at < end)])].sort((a, b) => a - b);
}

/** The layers that can be seen, of some that lie on one another. */
function seen(layers: Layer[]): Layer[] {
  return layers.slice(
    Math.max(
      0,
      layers.findLastIndex(({ isOpaque }) => isOpaque),
    ),
  );
}

/** The gaps between a VRT's files are tiles too, with no layers. Any other tile stays as it is. */
export function cutStack(tile: Tile): Tile[] {
  const { band, mask } = tile;
  if (!band.stack) return [tile];
  const all = [...band.stack.layers, ...(mask?.stack?.layers ?? [])];
  const numbers = new Map(all.map((layer, number) => [layer, number]));
  const ofBand = new Set(band.stack.layers);
  const pieces: (Rectangle & { data: Layer[]; hiding: Layer[] })[] = [];
  /** The lowest piece so far, by its columns and layers. */
  const above = new Map<string, (typeof pieces)[number]>();
  const rows = cutsOf(
    all.flatMap(({ top, bottom }) => [top, bottom]),
    band.height,
  );
  let steps = 0;
  for (const [i, bottom] of rows.slice(1).entries()) {
    const top = rows[i];
    const inRows = all.filter((layer) => layer.top <= top && layer.bottom >= bottom);
    const columns = cutsOf(
      inRows.flatMap(({ left, right }) => [left, right]),
      band.width,
    );
    steps += all.length + inRows.length * columns.length;
    if (steps > mostSteps || pieces.length > mostPieces) {
      const file = band.file.name;
      const message = `${file} has too many tiles, or they overlap in too many ways. Make a VRT of those that you need, with gdalbuildvrt -te.`;
      throw new AreaframeError("limit", message, { file });
    }
    for (const [j, right] of columns.slice(1).entries()) {
      const left = columns[j];
      const covering = inRows.filter((layer) => layer.left <= left && layer.right >= right);
      const data = seen(covering.filter((layer) => ofBand.has(layer)));
      const hiding = seen(covering.filter((layer) => !ofBand.has(layer)));
      const key = [left, right, ...[...data, ...hiding].map((layer) => numbers.get(layer))].join();
      const piece = above.get(key);
      if (piece?.bottom === top) piece.bottom = bottom;
      else {
        pieces.push({ left, top, right, bottom, data, hiding });
        above.set(key, pieces[pieces.length - 1]);
      }
    }
  }
  return pieces.map((piece) => cropStack(tile, piece, (own) => (own === band ? piece.data : piece.hiding)));
}

/** Cuts a tile whose files are open so that its blocks are those of the uppermost, and each is decoded once. */
export function alignStack(tile: Tile): Tile[] {
  const upper = tile.band.stack?.layers.at(-1);
  if (!upper?.pixels) return [tile];
  const { blockWidth, blockHeight } = upper.pixels.band;
  const blocks = { blockWidth, blockHeight };
  const sized = {
    ...tile,
    band: { ...tile.band, ...blocks },
    mask: tile.mask && { ...tile.mask, ...blocks },
  };
  const columns = cutsOf([(blockWidth - (upper.shift[0] % blockWidth)) % blockWidth], tile.band.width);
  const rows = cutsOf([(blockHeight - (upper.shift[1] % blockHeight)) % blockHeight], tile.band.height);
  return rows
    .slice(1)
    .flatMap((bottom, i) =>
      columns.slice(1).map((right, j) => cropStack(sized, { left: columns[j], top: rows[i], right, bottom })),
    );
}
