/** Adds some classes' tallies together, so that a crossing of millions of cells holds few sums for each. */
export class Lump {
  /** What `gather` last made. A tally is four numbers: any, a class, pixels and area. */
  tallies = new Float64Array(0);
  private readonly isLumped: (own: number) => boolean;
  private readonly classOfLump: () => number;
  private readonly known: boolean[] = [];

  constructor(isLumped: (own: number) => boolean, classOfLump: () => number) {
    this.isLumped = isLumped;
    this.classOfLump = classOfLump;
  }

  /** Takes the tallies from `start` up to `end`, and returns where its own end. */
  gather(from: Float64Array, start: number, end: number): number {
    if (this.tallies.length < end - start) this.tallies = new Float64Array(2 * (end - start));
    const { tallies, known } = this;
    let length = 0;
    let lumpAt = -1;
    for (let at = start; at < end; at += 4) {
      const own = from[at + 1];
      known[own] ??= this.isLumped(own);
      if (known[own] && lumpAt >= 0) {
        tallies[lumpAt + 2] += from[at + 2];
        tallies[lumpAt + 3] += from[at + 3];
        continue;
      }
      if (known[own]) lumpAt = length;
      tallies[length + 1] = known[own] ? this.classOfLump() : own;
      tallies[length + 2] = from[at + 2];
      tallies[length + 3] = from[at + 3];
      length += 4;
    }
    return length;
  }
}
