import { IntList } from "../arrays.ts";

/** Sums by cell and class. Cell c holds the entries `starts[c]` up to `starts[c + 1]`. */
export interface Sums {
  starts: Int32Array;
  classes: Int32Array;
  pixels: Float64Array;
  areas: Float64Array;
}

/** Tallies are kept in blocks of one size, so that none is copied as they pile up. */
type Block = Omit<Sums, "starts">;
const blockBits = 12;
const blockLength = 2 ** blockBits;

/** The tallies that are held before any are merged. */
const leastBacklog = 2 ** 20;
/** With fewer tallies than this to a cell, a merge would free little. */
const talliesPerCell = 16;

/** A bit for each class, where there are no more than this has. */
const marks = new Int32Array(16);

function unchanged(count: number): Int32Array {
  return new Int32Array(count).map((_, i) => i);
}

/** Adds up pixels and area by cell and class, in the order given, in memory that grows with the distinct pairs. */
export class CellSums {
  /** The tallies held, of which several may be of one pair until they are merged. */
  length = 0;
  private readonly hasAreas: boolean;
  private blocks: Block[] = [];
  /** A run is some tallies of one cell, in one block. Run r is those from `runStarts[r]` up to the next start. */
  private runCells = new IntList();
  private runStarts = new IntList(0);
  private mergeAt = leastBacklog;

  /** Without `hasAreas`, all areas are taken as 0. */
  constructor(hasAreas = true) {
    this.hasAreas = hasAreas;
  }

  /** Adds the tallies from `start` up to `end`. A tally is four numbers: any, a class, pixels and area. */
  add(cell: number, tallies: Float64Array, start: number, end: number): void {
    for (let at = start; at < end; ) {
      const first = this.length & (blockLength - 1);
      if (first === 0) this.addBlock();
      const { classes, pixels, areas } = this.blocks[this.blocks.length - 1];
      let to = first;
      for (; at < end && to < blockLength; at += 4, to++) {
        classes[to] = tallies[at + 1];
        pixels[to] = tallies[at + 2];
        if (this.hasAreas) areas[to] = tallies[at + 3];
      }
      this.length += to - first;
      this.runCells.push(cell);
      this.runStarts.push(this.length);
    }
  }

  /** Merges the tallies if they have piled up, and in any case well before there are `most`. */
  tidy(cellCount: number, classCount: number, most = Infinity): void {
    if (this.length < Math.max(this.mergeAt, Math.min(talliesPerCell * cellCount, most / 2))) return;
    const { starts, classes, pixels, areas } = this.merged(unchanged(cellCount), unchanged(classCount));
    this.blocks = [];
    this.runCells = new IntList();
    this.runStarts = new IntList(0);
    this.length = 0;
    const tallies = new Float64Array(4 * classCount);
    for (let cell = 0; cell < cellCount; cell++) {
      let at = 0;
      for (let i = starts[cell]; i < starts[cell + 1]; i++, at += 4) {
        tallies[at + 1] = classes[i];
        tallies[at + 2] = pixels[i];
        tallies[at + 3] = areas[i];
      }
      this.add(cell, tallies, 0, at);
    }
    this.mergeAt = Math.max(leastBacklog, 2 * this.length);
  }

  /** One entry for each pair, with cells and classes renumbered, and in order, by their ranks. */
  merged(cellRanks: Int32Array, classRanks: Int32Array): Sums {
    const { blocks, hasAreas } = this;
    const { firstRuns, nextRuns } = this.runsByRank(cellRanks);
    const runStarts = this.runStarts.view();
    const starts = new Int32Array(cellRanks.length + 1);
    const classes = new Int32Array(this.length);
    const pixels = new Float64Array(this.length);
    const areas = new Float64Array(this.length);
    // The sums of the cell at hand. Every tally has some pixels, so 0 marks a class not yet met in it.
    const classPixels = new Float64Array(classRanks.length);
    const classAreas = new Float64Array(classRanks.length);
    let count = 0;
    for (let rank = 0; rank < cellRanks.length; rank++) {
      for (let run = firstRuns[rank]; run >= 0; run = nextRuns[run]) {
        const block = blocks[runStarts[run] >> blockBits];
        const first = runStarts[run] & (blockLength - 1);
        for (let at = first, end = first + runStarts[run + 1] - runStarts[run]; at < end; at++) {
          const place = classRanks[block.classes[at]];
          if (classPixels[place] === 0) classes[count++] = place;
          classPixels[place] += block.pixels[at];
          if (hasAreas) classAreas[place] += block.areas[at];
        }
      }
      sortRange(classes, starts[rank], count, classRanks.length);
      for (let i = starts[rank]; i < count; i++) {
        pixels[i] = classPixels[classes[i]];
        if (hasAreas) areas[i] = classAreas[classes[i]];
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

  private addBlock(): void {
    this.blocks.push({
      classes: new Int32Array(blockLength),
      pixels: new Float64Array(blockLength),
      areas: new Float64Array(this.hasAreas ? blockLength : 0),
    });
  }

  /** Links each cell's runs in the order in which they came. −1 ends a list. */
  private runsByRank(cellRanks: Int32Array): { firstRuns: Int32Array; nextRuns: Int32Array } {
    const runCells = this.runCells.view();
    const firstRuns = new Int32Array(cellRanks.length).fill(-1);
    const nextRuns = new Int32Array(runCells.length);
    for (let run = runCells.length - 1; run >= 0; run--) {
      const rank = cellRanks[runCells[run]];
      nextRuns[run] = firstRuns[rank];
      firstRuns[rank] = run;
    }
    return { firstRuns, nextRuns };
  }
}

/** Sorts distinct numbers below `bound`. A field has a few classes, which are sorted sooner than a view of them could be made. */
function sortRange(items: Int32Array, start: number, end: number, bound: number): void {
  if (bound > 32 * marks.length) {
    if (end - start > 1) items.subarray(start, end).sort();
    return;
  }
  for (let at = start; at < end; at++) marks[items[at] >> 5] |= 1 << items[at];
  for (let word = 0, at = start; at < end; word++) {
    for (let bits = marks[word]; bits !== 0; bits &= bits - 1)
      items[at++] = 32 * word + 31 - Math.clz32(bits & -bits);
    marks[word] = 0;
  }
}
