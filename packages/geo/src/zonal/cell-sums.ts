/** Sums by cell and class. Cell c holds the entries `starts[c]` up to `starts[c + 1]`. */
export interface Sums {
  starts: Int32Array;
  classes: Int32Array;
  pixels: Float64Array;
  areas: Float64Array;
}

/** Adds up pixels and area by cell and class, in the order given, in memory that grows with the distinct pairs. */
export class CellSums {
  /** The entries held, of which several may be of one pair until they are merged. */
  length = 0;
  private keys = new Int32Array(2 * 4096);
  private amounts = new Float64Array(2 * 4096);
  private mergeAt = 2 ** 20;
  private cellCount = 0;
  private classCount = 0;

  add(cell: number, classIndex: number, pixels: number, area: number): void {
    if (2 * this.length === this.keys.length) this.makeRoom();
    const at = 2 * this.length++;
    this.keys[at] = cell;
    this.keys[at + 1] = classIndex;
    this.amounts[at] = pixels;
    this.amounts[at + 1] = area;
    if (cell >= this.cellCount) this.cellCount = cell + 1;
    if (classIndex >= this.classCount) this.classCount = classIndex + 1;
  }

  /** One entry for each pair, with cells and classes renumbered, and in order, by their ranks. */
  merged(cellRanks: Int32Array, classRanks: Int32Array): Sums {
    const { keys, amounts, length } = this;
    const byClass = sortByRank(undefined, length, keys, 1, classRanks);
    const order = sortByRank(byClass, length, keys, 0, cellRanks);
    const starts = new Int32Array(cellRanks.length + 1);
    const classes = new Int32Array(length);
    const pixels = new Float64Array(length);
    const areas = new Float64Array(length);
    let count = 0;
    for (let i = 0, last = -1; i < length; i++) {
      const at = order[i];
      if (last < 0 || keys[at] !== keys[last] || keys[at + 1] !== keys[last + 1]) {
        starts[cellRanks[keys[at]] + 1]++;
        classes[count++] = classRanks[keys[at + 1]];
      }
      pixels[count - 1] += amounts[at];
      areas[count - 1] += amounts[at + 1];
      last = at;
    }
    for (let cell = 0; cell < cellRanks.length; cell++) starts[cell + 1] += starts[cell];
    return {
      starts,
      classes: classes.subarray(0, count),
      pixels: pixels.subarray(0, count),
      areas: areas.subarray(0, count),
    };
  }

  private makeRoom(): void {
    if (this.length >= this.mergeAt) {
      const unchanged = (count: number): Int32Array => new Int32Array(count).map((_, i) => i);
      const { starts, classes, pixels, areas } = this.merged(
        unchanged(this.cellCount),
        unchanged(this.classCount),
      );
      this.length = 0;
      for (let cell = 0; cell < this.cellCount; cell++)
        for (let i = starts[cell]; i < starts[cell + 1]; i++) this.add(cell, classes[i], pixels[i], areas[i]);
      this.mergeAt = Math.max(this.mergeAt, 3 * this.length);
      if (4 * this.length <= this.keys.length) return;
    }
    const { keys, amounts } = this;
    this.keys = new Int32Array(2 * keys.length);
    this.amounts = new Float64Array(2 * amounts.length);
    this.keys.set(keys);
    this.amounts.set(amounts);
  }
}

/** A stable counting sort of entries, given by their places in `keys`, on the rank of one of their two keys. */
function sortByRank(
  given: Int32Array | undefined,
  length: number,
  keys: Int32Array,
  which: number,
  ranks: Int32Array,
): Int32Array {
  const next = new Int32Array(ranks.length + 1);
  for (let i = 0; i < length; i++) next[ranks[keys[2 * i + which]] + 1]++;
  for (let rank = 0; rank < ranks.length; rank++) next[rank + 1] += next[rank];
  const sorted = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const at = given ? given[i] : 2 * i;
    sorted[next[ranks[keys[at + which]]]++] = at;
  }
  return sorted;
}
