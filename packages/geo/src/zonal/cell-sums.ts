/** Sums by cell and class. Cell c holds the entries `starts[c]` up to `starts[c + 1]`. */
export interface Sums {
  starts: Int32Array;
  classes: Int32Array;
  pixels: Float64Array;
  areas: Float64Array;
}

/** Some tallies, all in one cell. A tally is four numbers: any, a class, pixels and area. */
interface Run {
  cell: number;
  tallies: Float64Array;
  start: number;
  end: number;
}

/** The tallies that are held before any are merged. */
const leastBacklog = 2 ** 20;

/** Adds up pixels and area by cell and class, in the order given, in memory that grows with the distinct pairs. */
export class CellSums {
  /** The tallies held, of which several may be of one pair until they are merged. */
  length = 0;
  private runs: Run[] = [];
  /** The size, in tallies, of the arrays that the runs keep alive. */
  private kept = 0;
  private mergeAt = leastBacklog;

  /** Adds the tallies from `start` up to `end`. They are not copied, so they must not change. */
  add(cell: number, tallies: Float64Array, start: number, end: number): void {
    if (this.runs.at(-1)?.tallies !== tallies) this.kept += tallies.length / 4;
    this.length += (end - start) / 4;
    this.runs.push({ cell, tallies, start, end });
  }

  /** Merges the tallies if they have piled up. */
  tidy(cellCount: number, classCount: number): void {
    if (Math.max(this.length, this.kept) < this.mergeAt) return;
    const unchanged = (count: number): Int32Array => new Int32Array(count).map((_, i) => i);
    const { starts, classes, pixels, areas } = this.merged(unchanged(cellCount), unchanged(classCount));
    const tallies = new Float64Array(4 * classes.length);
    for (let i = 0; i < classes.length; i++) {
      tallies[4 * i + 1] = classes[i];
      tallies[4 * i + 2] = pixels[i];
      tallies[4 * i + 3] = areas[i];
    }
    this.runs = [];
    this.length = 0;
    this.kept = 0;
    for (let cell = 0; cell < cellCount; cell++)
      this.add(cell, tallies, 4 * starts[cell], 4 * starts[cell + 1]);
    this.mergeAt = Math.max(leastBacklog, 2 * this.length);
  }

  /** One entry for each pair, with cells and classes renumbered, and in order, by their ranks. */
  merged(cellRanks: Int32Array, classRanks: Int32Array): Sums {
    const runs = this.runs.sort((a, b) => cellRanks[a.cell] - cellRanks[b.cell]);
    const starts = new Int32Array(cellRanks.length + 1);
    const classes = new Int32Array(this.length);
    const pixels = new Float64Array(this.length);
    const areas = new Float64Array(this.length);
    // The sums of the cell at hand. Every tally has some pixels, so 0 marks a class not yet met in it.
    const classPixels = new Float64Array(classRanks.length);
    const classAreas = new Float64Array(classRanks.length);
    let count = 0;
    for (let rank = 0, next = 0; rank < cellRanks.length; rank++) {
      let isSorted = true;
      for (; next < runs.length && cellRanks[runs[next].cell] === rank; next++) {
        const { tallies, start, end } = runs[next];
        for (let at = start; at < end; at += 4) {
          const place = classRanks[tallies[at + 1]];
          if (classPixels[place] === 0) {
            if (count > starts[rank] && classes[count - 1] > place) isSorted = false;
            classes[count++] = place;
          }
          classPixels[place] += tallies[at + 2];
          classAreas[place] += tallies[at + 3];
        }
      }
      if (!isSorted) classes.subarray(starts[rank], count).sort();
      for (let i = starts[rank]; i < count; i++) {
        pixels[i] = classPixels[classes[i]];
        areas[i] = classAreas[classes[i]];
        classPixels[classes[i]] = 0;
        classAreas[classes[i]] = 0;
      }
      starts[rank + 1] = count;
    }
    return {
      starts,
      classes: classes.subarray(0, count),
      pixels: pixels.subarray(0, count),
      areas: areas.subarray(0, count),
    };
  }
}
