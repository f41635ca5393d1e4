import type * as partsWithin from "./parts-within.ts";
import type * as pieceShapes from "./piece-shapes.ts";

export type { ShapedPiece } from "./piece-shapes.ts";
export { type Piece, Segments, type SizedPiece } from "./segments.ts";
export { centresOf, layGrid, type SquareGrid, stripsOf } from "./square-grid.ts";

export function loadPieceShapes(): Promise<typeof pieceShapes> {
  return import("./piece-shapes.ts");
}

export function loadCutter(): Promise<typeof partsWithin> {
  return import("./parts-within.ts");
}
