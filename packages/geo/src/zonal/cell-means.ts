/** For each cell, the mean by ground area of its pixels with data, and their extremes. NaN where it has none. */
export interface Means {
  means: Float64Array;
  minima: Float64Array;
  maxima: Float64Array;
}

/** The numbers kept for a cell. Each of the two sums is followed by the rounding error that it has shed. */
const place = { weight: 0, sum: 2, least: 4, greatest: 5 };
const cellLength = 6;

/** Adds up weights and weighted values by cell, in the order given, losing no digits however many there are. */
export class CellMeans {
  private cells = new Float64Array(0);

  /** Adds the record of `PartTallies.moments` that starts at `at`. */
  add(cell: number, moments: Float64Array, at: number): void {
    const start = cell * cellLength;
    if (start >= this.cells.length) {
      const grown = new Float64Array(2 * (start + cellLength));
      grown.set(this.cells);
      this.cells = grown;
    }
    const { cells } = this;
    const isFirst = cells[start + place.weight] === 0;
    this.accumulate(start + place.weight, moments[at + 1]);
    this.accumulate(start + place.sum, moments[at + 2]);
    if (isFirst || moments[at + 3] < cells[start + place.least]) cells[start + place.least] = moments[at + 3];
    if (isFirst || moments[at + 4] > cells[start + place.greatest])
      cells[start + place.greatest] = moments[at + 4];
  }

  /** With the cells renumbered by their ranks. */
  finish(ranks: Int32Array): Means {
    const { cells } = this;
    const [means, minima, maxima] = [0, 1, 2].map(() => new Float64Array(ranks.length).fill(Number.NaN));
    const totalAt = (at: number): number => cells[at] + cells[at + 1];
    ranks.forEach((rank, cell) => {
      const start = cell * cellLength;
      if (!(cells[start + place.weight] > 0)) return;
      minima[rank] = cells[start + place.least];
      maxima[rank] = cells[start + place.greatest];
      const mean = totalAt(start + place.sum) / totalAt(start + place.weight);
      // Rounding must not move the mean of equal values off them.
      means[rank] =
        minima[rank] === maxima[rank] ? minima[rank] : Math.min(Math.max(mean, minima[rank]), maxima[rank]);
    });
    return { means, minima, maxima };
  }

  /** Knuth's two-sum. */
  private accumulate(at: number, added: number): void {
    const before = this.cells[at];
    const total = before + added;
    const kept = total - before;
    this.cells[at] = total;
    this.cells[at + 1] += before - (total - kept) + (added - kept);
  }
}
