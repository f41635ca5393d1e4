/** Opening the tiles of those layers of a derived map that are VRTs. */

import { boundsOf } from "../polygons/rings.ts";
import type { Rectangle } from "../raster/grid.ts";
import { roundUp } from "../raster/grid.ts";
import type { Tile } from "../raster/mosaic.ts";
import { openTiles, type TileOpening } from "../raster/open-tiles.ts";
import { type Derivation, derivationOf, type PlacedLayer } from "./derivation.ts";
import { derivedTile, grown, layoutOf } from "./layout.ts";
import { locatorOf } from "./locate.ts";

const probesAcross = 64;

/** A box of a layer's pixels that holds all that lie under a rectangle of the derived map. */
async function boxUnder(derivation: Derivation, layer: PlacedLayer, area: Rectangle): Promise<number[]> {
  const { left, top, right, bottom } = area;
  if (layer.shift) return [left, top, right, bottom].map((side, i) => side + (layer.shift?.[i % 2] ?? 0));
  const locate = await locatorOf(derivation, layer);
  const shares = Array.from({ length: probesAcross + 1 }, (_, i) => i / probesAcross);
  const places = shares.flatMap((down) =>
    shares.flatMap((across) => locate(left + across * (right - left), top + down * (bottom - top))),
  );
  if (!places.every(Number.isFinite)) return [0, 0, layer.width, layer.height];
  const [west, north, east, south] = boundsOf(places);
  // An edge may bulge between the places that were tried.
  const margin = 2 + Math.max(east - west, south - north) / probesAcross;
  return [west - margin, north - margin, east + margin, south + margin];
}

/** What is read to work out the windows round some boxes. */
function areaRead(derivation: Derivation, boxes: ArrayLike<number>): Rectangle {
  const { windowWidth, windowHeight, reach } = layoutOf(derivation);
  const [left, top, right, bottom] = boundsOf(Array.from(boxes));
  const windows = {
    left: Math.max(0, windowWidth * Math.floor(left / windowWidth)),
    top: Math.max(0, windowHeight * Math.floor(top / windowHeight)),
    right: Math.min(derivation.width, roundUp(right, windowWidth)),
    bottom: Math.min(derivation.height, roundUp(bottom, windowHeight)),
  };
  return grown(windows, reach);
}

/** As `openTiles`, for a map that may be derived. `openingOf` is given a layer's place, or none for a stored map. */
export async function openTilesUnder(
  tiles: readonly Tile[],
  boxes: ArrayLike<number>,
  openingOf: (layer?: number) => TileOpening,
): Promise<Tile[]> {
  let derivation = derivationOf(tiles);
  if (!derivation || boxes.length === 0) return openTiles(tiles, boxes, openingOf());
  // The windows follow the layers' blocks, which are known only once their files are open.
  for (let before = ""; before !== JSON.stringify(layoutOf(derivation)); ) {
    before = JSON.stringify(layoutOf(derivation));
    const area = areaRead(derivation, boxes);
    const layers: PlacedLayer[] = [];
    for (const [place, layer] of derivation.layers.entries()) {
      const box = await boxUnder(derivation, layer, area);
      layers.push({ ...layer, tiles: await openTiles(layer.tiles, box, openingOf(place)) });
    }
    derivation = { ...derivation, layers };
  }
  return [derivedTile(derivation)];
}
