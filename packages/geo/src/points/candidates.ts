import { type ClassTickets, ticketLength } from "@areaframe/kernel/points";

export interface Candidate {
  key: number;
  /** In square metres, or 1 where all pixels are alike. */
  area: number;
  column: number;
  row: number;
}

/** The leading 16 bits of keys, which are not negative, rise as the keys do, in steps of at most a sixteenth. */
const stepsOfKeys = 2 ** 15;
const wordsInTicket = 4 * ticketLength;
const leadingWord = 3;

/** The tickets with the `count` lowest keys, and a few more. */
function lowestOf(lists: Float64Array[], count: number): Float64Array {
  const views = lists.map(
    ({ buffer, byteOffset, length }) => new Uint16Array(buffer, byteOffset, 4 * length),
  );
  const inStep = new Int32Array(stepsOfKeys);
  let step = stepsOfKeys;
  for (const words of views) {
    for (let at = leadingWord; at < words.length; at += wordsInTicket) {
      inStep[words[at]]++;
      if (words[at] < step) step = words[at];
    }
  }
  let found = 0;
  while (found < count && step < stepsOfKeys) found += inStep[step++];
  const lowest = new Float64Array(ticketLength * found);
  let length = 0;
  for (const [list, words] of views.entries()) {
    for (let at = 0; at < lists[list].length; at += ticketLength) {
      if (words[4 * at + leadingWord] >= step) continue;
      for (let i = 0; i < ticketLength; i++) lowest[length++] = lists[list][at + i];
    }
  }
  return lowest;
}

/** Gathers the candidates of a draw's parts, in memory that grows with `kept` and the classes but not with the map. */
export class Candidates {
  private readonly kept: number;
  private readonly classes = new Map<number, { lists: Float64Array[]; count: number }>();

  /** `kept` is the most that will be asked for in any class. */
  constructor(kept: number) {
    this.kept = kept;
  }

  add(candidates: ClassTickets[]): void {
    for (const { value, tickets } of candidates) {
      if (tickets.length === 0) continue;
      const held = this.classes.get(value) ?? { lists: [], count: 0 };
      this.classes.set(value, held);
      held.lists.push(tickets);
      held.count += tickets.length / ticketLength;
      if (held.count > 8 * this.kept)
        this.classes.set(value, { lists: [lowestOf(held.lists, this.kept)], count: this.kept });
    }
  }

  /** The pixels of a class that have the lowest keys, the lowest first. */
  lowest(value: number, count: number): Candidate[] {
    const tickets = lowestOf(this.classes.get(value)?.lists ?? [], count);
    return Array.from({ length: tickets.length / ticketLength }, (_, i): Candidate => {
      const at = i * ticketLength;
      return { key: tickets[at], area: tickets[at + 1], column: tickets[at + 2], row: tickets[at + 3] };
    })
      .sort((a, b) => a.key - b.key || a.row - b.row || a.column - b.column)
      .slice(0, count);
  }
}
