export type { ShapedPiece } from "./piece-shapes.ts";
export { type Piece, Segments, type SizedPiece } from "./segments.ts";
export { centresOf, layGrid, type SquareGrid, stripsOf } from "./square-grid.ts";

export function loadPieceShapes(): Promise<typeof import("./piece-shapes.ts")> {
  return import("./piece-shapes.ts");
}
