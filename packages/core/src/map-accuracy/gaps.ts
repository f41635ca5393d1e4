import { sum, sumBy } from "../statistics/index.ts";

/**
 * Whether the parts of a region that have no point are too large for chance, given the points that each should have.
 * A part that expects μ is empty with chance e^−μ, which gives the mean and variance of the points that are missed.
 */
export function hasGap(expected: readonly number[], found: readonly number[]): boolean {
  const expectedInEmpty = sum(expected.filter((_, part) => found[part] === 0));
  const mean = sum(expected.map((points) => points * Math.exp(-points)));
  const variance = sum(expected.map((points) => points * points * Math.exp(-points) * -Math.expm1(-points)));
  // One part that expects ten points is empty once in 22,000 samples.
  return expectedInEmpty > mean + 4 * Math.sqrt(variance) + 10;
}

/** The directions in which the outermost points are looked for. Beyond each, one more point is expected by chance. */
const directions = 16;

/** The squares that lie wholly beyond the outermost occupied one, in some direction. */
function beyondThePoints(found: readonly number[], across: number): number[] {
  const squares = [...found.keys()];
  const beyond = new Set<number>();
  for (let turn = 0; turn < directions; turn++) {
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of((2 * Math.PI * turn) / directions));
    const along = squares.map((square) => (square % across) * cos + Math.floor(square / across) * sin);
    const last = Math.max(...along.filter((_, square) => found[square] > 0));
    for (const square of squares)
      if (along[square] - last > Math.abs(cos) + Math.abs(sin) - 1e-9) beyond.add(square);
  }
  return [...beyond];
}

/** The squares of a square grid, by rows, that chance cannot have left without points: in gaps, or around them all. */
export function unsampledSquares(expected: readonly number[], found: readonly number[]): number[] {
  const across = Math.sqrt(expected.length);
  const squares = [...expected.keys()];
  const margin = beyondThePoints(found, across);
  // A systematic sample leaves a margin of half its spacing, in which twice the root of its size are expected.
  const most = Math.max(directions + 4 * Math.sqrt(directions) + 10, 2.5 * Math.sqrt(sum(found)));
  const empty = new Set(sum(margin.map((square) => expected[square])) > most ? margin : []);
  for (const blocks of [8, 16]) {
    const side = across / blocks;
    const blockOf = Int32Array.from(
      squares,
      (square) => Math.floor(square / across / side) * blocks + Math.floor((square % across) / side),
    );
    const [due, met] = [expected, found].map((points) => [
      ...sumBy(blockOf, blocks ** 2, (square) => points[square]),
    ]);
    if (!hasGap(due, met)) continue;
    for (const square of squares) if (met[blockOf[square]] === 0) empty.add(square);
    break;
  }
  return [...empty];
}
