import { type Derivation, derivationOf, derivedTile } from "@areaframe/geo/derived";
import type { LandMap } from "./map.ts";

/**
 * The map of the pairs of classes of two maps that rules derived from the same layers. The second may have no buffers.
 * `uncrossed` takes its values apart.
 */
export function crossMaps(first: LandMap, second: LandMap): LandMap {
  const [own, other] = [first, second].map(({ tiles }) => derivationOf(tiles) as Derivation);
  return { ...first, tiles: [derivedTile({ ...own, crossedWith: other.rules })], legend: new Map() };
}
