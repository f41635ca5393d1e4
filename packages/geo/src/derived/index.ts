export {
  type ClassRule,
  type Condition,
  type Derivation,
  derivationOf,
  gaps,
  type PlacedLayer,
  partsOf,
  type Range,
  reachesOf,
  uncrossed,
} from "./derivation.ts";
export { derivedTile } from "./layout.ts";
export { openTilesUnder } from "./open-layers.ts";
export { placeLayer } from "./place-layer.ts";
