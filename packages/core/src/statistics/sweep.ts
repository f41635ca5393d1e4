/**
 * Least squares by the sweep operator, on the sums of products of some columns and then y.
 * Once columns are swept, their block holds the inverse, the last column their coefficients, and the
 * last entry the residual sum of squares. Returns the pivot; the pivots multiply to the determinant.
 */
export function sweep(matrix: Float64Array, order: number, column: number): number {
  const row = column * order;
  const pivot = matrix[row + column];
  const inverse = 1 / pivot;
  matrix[row + column] = 1;
  for (let j = 0; j < order; j++) matrix[row + j] *= inverse;
  for (let other = 0; other < order * order; other += order) {
    const factor = matrix[other + column];
    if (other === row || factor === 0) continue;
    matrix[other + column] = 0;
    for (let j = 0; j < order; j++) matrix[other + j] -= factor * matrix[row + j];
  }
  return pivot;
}

/** Leaves a column out of the fit: its coefficient and its part of the inverse become zero. */
export function dropColumn(matrix: Float64Array, order: number, column: number): void {
  for (let j = 0; j < order; j++) matrix[column * order + j] = matrix[j * order + column] = 0;
}

/** A sum of squares below this share of what it began as is only rounding. */
export const negligible = 1e-11;

/**
 * Sweeps each column before y, but drops those that the earlier ones already explain, and returns the rank.
 * `scales` holds each column's sum of squares, against which "explained" is judged.
 */
export function sweepIndependent(matrix: Float64Array, order: number, scales: Float64Array): number {
  let rank = 0;
  for (let column = 0; column < order - 1; column++) {
    if (matrix[column * order + column] > negligible * scales[column]) {
      sweep(matrix, order, column);
      rank++;
    } else dropColumn(matrix, order, column);
  }
  return rank;
}

/** Copies a matrix's diagonal into `diagonal`. */
export function diagonalOf(matrix: Float64Array, diagonal: Float64Array): Float64Array {
  for (let i = 0; i < diagonal.length; i++) diagonal[i] = matrix[i * diagonal.length + i];
  return diagonal;
}

/** v'A⁻¹v, for the swept matrix of A and y. */
export function leverage(swept: Float64Array, order: number, vector: Float64Array): number {
  let total = 0;
  for (let i = 0; i < order - 1; i++) {
    if (vector[i] === 0) continue;
    let product = 0;
    for (let j = 0; j < order - 1; j++) product += swept[i * order + j] * vector[j];
    total += vector[i] * product;
  }
  return total;
}

/** `leverage` from half of the inverse, which is symmetric. It is quicker, and differs by rounding. */
export function halfLeverage(swept: Float64Array, order: number, vector: Float64Array): number {
  let total = 0;
  for (let i = 0; i < order - 1; i++) {
    if (vector[i] === 0) continue;
    let product = 0;
    for (let j = 0; j < i; j++) product += swept[i * order + j] * vector[j];
    total += vector[i] * (2 * product + swept[i * order + i] * vector[i]);
  }
  return total;
}

/** v'β, for a swept matrix. */
export function predict(swept: Float64Array, order: number, vector: Float64Array): number {
  let total = 0;
  for (let i = 0; i < order - 1; i++) total += vector[i] * swept[(i + 1) * order - 1];
  return total;
}
