import { type ClassTickets, ticketLength } from "@areaframe/kernel/points";

export interface Candidate {
  /** Its class. */
  value: number;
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
/** So many are not worth thinning. */
const fewTickets = 10_000;

function wordsOf({ buffer, byteOffset, length }: Float64Array): Uint16Array {
  return new Uint16Array(buffer, byteOffset, 4 * length);
}

function countSteps(words: Uint16Array, inStep: Int32Array): void {
  for (let at = leadingWord; at < words.length; at += wordsInTicket) inStep[words[at]]++;
}

/** Copies the tickets whose keys are below a step to `lowest`, from `to` on. Returns where they end. */
function copyBelow(words: Uint16Array, step: number, lowest: Uint16Array, to: number): number {
  for (let at = 0; at < words.length; at += wordsInTicket) {
    if (words[at + leadingWord] >= step) continue;
    for (let i = 0; i < wordsInTicket; i++) lowest[to++] = words[at + i];
  }
  return to;
}

/** The tickets with the `count` lowest keys, and a few more. */
function lowestOf(lists: Float64Array[], count: number): Float64Array {
  const views = lists.map(wordsOf);
  const inStep = new Int32Array(stepsOfKeys);
  for (const words of views) countSteps(words, inStep);
  let [step, found] = [0, 0];
  while (found < count && step < stepsOfKeys) found += inStep[step++];
  const lowest = new Uint16Array(wordsInTicket * found);
  views.reduce((to, words) => copyBelow(words, step, lowest, to), 0);
  return new Float64Array(lowest.buffer);
}

/** Gathers the candidates of a draw's parts, in memory that grows with those that are kept but not with the map. */
export class Candidates {
  private readonly keptOf: (value: number) => number;
  private readonly classes = new Map<number, { lists: Float64Array[]; count: number }>();

  /** `keptOf` gives the most that will be asked for in a class. */
  constructor(keptOf: (value: number) => number) {
    this.keptOf = keptOf;
  }

  add(candidates: ClassTickets[]): void {
    for (const { value, tickets } of candidates) {
      if (tickets.length === 0) continue;
      const held = this.classes.get(value) ?? { lists: [], count: 0 };
      this.classes.set(value, held);
      held.lists.push(tickets);
      held.count += tickets.length / ticketLength;
      const kept = this.keptOf(value);
      if (held.count > Math.min(8 * kept, 2 * kept + fewTickets))
        this.classes.set(value, { lists: [lowestOf(held.lists, kept)], count: kept });
    }
  }

  /** The pixels of some classes that have the lowest keys, the lowest first. */
  lowest(values: readonly number[], count: number): Candidate[] {
    return values
      .flatMap((value) => {
        const tickets = lowestOf(this.classes.get(value)?.lists ?? [], count);
        return Array.from({ length: tickets.length / ticketLength }, (_, i): Candidate => {
          const at = i * ticketLength;
          return {
            value,
            key: tickets[at],
            area: tickets[at + 1],
            column: tickets[at + 2],
            row: tickets[at + 3],
          };
        });
      })
      .sort((a, b) => a.key - b.key || a.row - b.row || a.column - b.column)
      .slice(0, count);
  }
}
