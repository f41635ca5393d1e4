import { overlayRoutines, type Range, type Region } from "@areaframe/kernel/overlay";
import { type RasterKernel, type Samples, ValueKernel } from "@areaframe/kernel/raster";
import { boundsOf } from "../polygons/rings.ts";
import { intersection, type Rectangle } from "../raster/grid.ts";
import { within } from "../raster/map-reader.ts";
import type { Tile } from "../raster/mosaic.ts";
import { sampleBytes, type TiffBand } from "../raster/tiff-band.ts";
import type { Window } from "../raster/windows.ts";
import type { BlockCache } from "./block-cache.ts";
import type { PlacedLayer } from "./derivation.ts";
import { grown } from "./layout.ts";
import { findPlaces, halvesOf, type Locator, type Places } from "./locate.ts";

/** A layer on another grid is read in boxes of at most this many of its pixels. */
const largestBox = 2 ** 20;

function areaOf({ left, top, right, bottom }: Rectangle): number {
  return (right - left) * (bottom - top);
}

/** Cuts a rectangle into pieces, each with the tiles that cover all of it. */
function piecesOf(tiles: Tile[], whole: Rectangle): Window[] {
  const cuts = (among: Tile[], from: "left" | "top", to: "right" | "bottom"): number[] => {
    const inner = among
      .flatMap((tile) => [tile[from], tile[to]])
      .filter((at) => at > whole[from] && at < whole[to]);
    return [...new Set([whole[from], whole[to], ...inner])].sort((a, b) => a - b);
  };
  const met = tiles.filter((tile) => intersection(tile, whole));
  const rows = cuts(met, "top", "bottom");
  return rows.slice(1).flatMap((bottom, i) => {
    const inRows = met.filter((tile) => tile.top < bottom && tile.bottom >= bottom);
    const columns = cuts(inRows, "left", "right");
    return columns.slice(1).map((right, j) => {
      const covering = inRows.filter((tile) => tile.left < right && tile.right >= right);
      return { left: columns[j], top: rows[i], right, bottom, tiles: covering };
    });
  });
}

/**
 * Reads a layer on the derived map's grid. Pixels come as bytes where the file's own bytes are the values, and
 * otherwise as f64, with NaN for no data.
 */
export class LayerReader {
  /** The bytes that mean no data. */
  readonly nodata: Range[];
  private readonly kernel: RasterKernel;
  private readonly cache: BlockCache;
  private readonly layer: PlacedLayer;
  private readonly locate: Locator;
  private readonly values: ValueKernel;
  private readonly regions: Record<"bytes" | "values" | "box", Region>;
  private readonly scratch: Region;
  private readonly holdsBytes: boolean;
  private places: Places = { columns: new Int32Array(0), rows: new Int32Array(0) };

  /** `shared` is working memory, which serves all the layers of a map. */
  constructor(kernel: RasterKernel, cache: BlockCache, layer: PlacedLayer, locate: Locator, shared: Shared) {
    this.kernel = kernel;
    this.cache = cache;
    this.layer = layer;
    this.locate = locate;
    this.values = shared.values;
    this.scratch = shared.scratch;
    this.regions = { bytes: kernel.region(), values: kernel.region(), box: shared.box };
    const [{ nodata }] = layer.tiles;
    this.nodata = nodata.map((value) => [value, value]);
    this.holdsBytes = layer.tiles.every(
      ({ band, mask, scale, offset, nodata: own }) =>
        band.bits <= 8 &&
        band.format === 1 &&
        !mask &&
        scale === 1 &&
        offset === 0 &&
        `${own}` === `${nodata}`,
    );
  }

  /** Reads a rectangle of the derived map, in rows of `pitch` pixels. It holds until the next that has its type. */
  read(wanted: Rectangle, pitch: number, mayBeBytes = true): Samples {
    const target = (isBytes: boolean): Samples => {
      const bytes = mayBeBytes && isBytes ? 1 : 8;
      const region = bytes === 1 ? this.regions.bytes : this.regions.values;
      return { address: region(pitch * (wanted.bottom - wanted.top) * bytes), stride: pitch * bytes, bytes };
    };
    const { shift, tiles } = this.layer;
    if (!shift) return this.readMoved(wanted, target);
    const [x, y] = shift;
    const own = {
      left: wanted.left + x,
      top: wanted.top + y,
      right: wanted.right + x,
      bottom: wanted.bottom + y,
    };
    const pieces = piecesOf(tiles, own);
    const to = target(this.areBytes(pieces));
    this.copy(pieces, to);
    return to;
  }

  /** About what reading a rectangle takes of the layer's files. */
  sourcesOf({ left, top, right, bottom }: Rectangle): Window[] {
    const places = [left, (left + right) / 2, right]
      .flatMap((column) => [top, (top + bottom) / 2, bottom].map((row) => this.locate(column, row)))
      .filter((place) => place.every(Number.isFinite));
    if (places.length === 0) return [];
    const [west, north, east, south] = boundsOf(places.flat()).map(Math.round);
    return piecesOf(
      this.layer.tiles,
      grown({ left: west, top: north, right: east, bottom: south }, this.layer.shift ? 0 : 1),
    );
  }

  private areBytes(pieces: Window[]): boolean {
    return this.holdsBytes && pieces.every(({ tiles }) => tiles.length === 1);
  }

  private samplesOf(band: TiffBand, wanted: Rectangle, unwritten: number): Samples {
    const bytes = sampleBytes(band);
    const to = {
      address: this.scratch(areaOf(wanted) * bytes),
      stride: (wanted.right - wanted.left) * bytes,
      bytes,
    };
    this.cache.copy(band, wanted, unwritten, to);
    return to;
  }

  private copy(pieces: Window[], to: Samples): void {
    const [first] = pieces;
    for (const piece of pieces) {
      const [width, rows] = [piece.right - piece.left, piece.bottom - piece.top];
      const address = to.address + (piece.top - first.top) * to.stride + (piece.left - first.left) * to.bytes;
      const [tile] = piece.tiles;
      if (to.bytes === 1) {
        this.cache.copy(tile.band, within(tile, piece), tile.unwritten, { ...to, address });
        continue;
      }
      const values = this.values.begin(width, rows);
      if (!tile) new Float64Array(this.kernel.buffer, values.address, width).fill(Number.NaN);
      for (const own of piece.tiles) {
        if (own.mask) this.values.maskBy(this.samplesOf(own.mask, within(own, piece), 0));
        const samples = this.samplesOf(own.band, within(own, piece), own.unwritten);
        this.values.add(samples, { format: own.band.format, ...own });
      }
      const stride = tile ? values.stride : 0;
      overlayRoutines(this.kernel).copyRows(values.address, stride, address, to.stride, width * 8, rows);
    }
  }

  /** The layer's pixels that a part of the rectangle needs, and whether all of that part lies on the layer. */
  private boxOf(part: Rectangle, width: number): { box: Rectangle; isOn: boolean } {
    const { columns, rows } = this.places;
    let [left, top, right, bottom, isOn] = [2 ** 30, 2 ** 30, -1, -1, true];
    for (let row = part.top; row < part.bottom; row++) {
      for (let at = row * width + part.left, end = row * width + part.right; at < end; at++) {
        if (columns[at] < 0) isOn = false;
        else {
          left = Math.min(left, columns[at]);
          right = Math.max(right, columns[at]);
          top = Math.min(top, rows[at]);
          bottom = Math.max(bottom, rows[at]);
        }
      }
    }
    return {
      box:
        right < 0
          ? { left: 0, top: 0, right: 0, bottom: 0 }
          : { left, top, right: right + 1, bottom: bottom + 1 },
      isOn,
    };
  }

  private readMoved(wanted: Rectangle, target: (isBytes: boolean) => Samples): Samples {
    const { layer } = this;
    const count = areaOf(wanted);
    if (this.places.rows.length < count)
      this.places = { columns: new Int32Array(count), rows: new Int32Array(count) };
    findPlaces(this.locate, layer, wanted, this.places);
    const width = wanted.right - wanted.left;
    const whole = { left: 0, top: 0, right: width, bottom: wanted.bottom - wanted.top };
    const { box, isOn } = this.boxOf(whole, width);
    const to = target(isOn && this.areBytes(piecesOf(layer.tiles, box)));
    const [{ band }] = layer.tiles;
    const gather = (part: Rectangle, own: Rectangle): void => {
      const [across, down] = [part.right - part.left, part.bottom - part.top];
      // Strips are best read a few rows at a time.
      const isAcross = band.blockWidth === band.width ? down === 1 : across > down;
      if (areaOf(own) <= largestBox) this.pick(part, width, own, to);
      else for (const half of halvesOf(part, isAcross)) gather(half, this.boxOf(half, width).box);
    };
    gather(whole, box);
    return to;
  }

  private pick(part: Rectangle, width: number, box: Rectangle, to: Samples): void {
    const { bytes } = to;
    const across = box.right - box.left;
    const address = this.regions.box(areaOf(box) * bytes);
    if (across > 0) this.copy(piecesOf(this.layer.tiles, box), { address, stride: across * bytes, bytes });
    const memory = bytes === 1 ? new Uint8Array(this.kernel.buffer) : new Float64Array(this.kernel.buffer);
    const origin = address / bytes - box.top * across - box.left;
    const { columns, rows } = this.places;
    for (let row = part.top; row < part.bottom; row++) {
      let out = (to.address + row * to.stride) / bytes + part.left;
      for (let at = row * width + part.left, end = row * width + part.right; at < end; at++)
        memory[out++] = columns[at] < 0 ? Number.NaN : memory[origin + rows[at] * across + columns[at]];
    }
  }
}

interface Shared {
  values: ValueKernel;
  scratch: Region;
  box: Region;
}

export function sharedByLayers(kernel: RasterKernel): Shared {
  return { values: new ValueKernel(kernel), scratch: kernel.region(), box: kernel.region() };
}
