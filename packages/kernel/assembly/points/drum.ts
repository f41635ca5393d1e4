import { Region } from "../raster/region";

/** A ticket is four f64: its key, and its pixel's area, column and row. */
const TICKET_BYTES: usize = 32;
/** The bar is lowered by this factor at a time. */
const LOWERING: f64 = 0.85;

/** Every ticket of one class whose key is below a bar, in the order given. The bar falls as far as enough remain. */
export class Drum {
  value: f64 = 0;
  bar: f64 = Infinity;
  tickets: Region = new Region();
  /** The bytes of tickets at which the bar is next lowered. */
  private full: usize;
  private kept: usize;

  /** Nothing is dropped while there are at most `keptWhole` tickets, and the `kept` lowest never are. */
  constructor(kept: usize, keptWhole: usize) {
    this.kept = kept;
    this.full = (keptWhole + 1) * TICKET_BYTES;
  }

  /** Adds a ticket whose key is below the bar. */
  add(key: f64, area: f64, column: i32, row: i32): void {
    const kept = this.kept;
    const ticket = this.tickets.append(TICKET_BYTES);
    v128.store(ticket, f64x2(key, area));
    v128.store(ticket, f64x2(<f64>column, <f64>row), 16);
    if (this.tickets.used < this.full) return;
    if (this.tickets.used > kept * TICKET_BYTES) this.lower(kept);
    this.full = max(this.tickets.used, kept * TICKET_BYTES) + (kept / 4 + 8) * TICKET_BYTES;
  }

  private countBelow(bar: f64): usize {
    let count: usize = 0;
    for (let at = this.tickets.start, end = at + this.tickets.used; at < end; at += TICKET_BYTES)
      count += <usize>(load<f64>(at) < bar);
    return count;
  }

  private lower(kept: usize): void {
    const start = this.tickets.start;
    const end = start + this.tickets.used;
    let next = this.bar * LOWERING;
    if (next == Infinity) {
      next = 0;
      for (let at = start; at < end; at += TICKET_BYTES) next = max(next, load<f64>(at));
    }
    for (; this.countBelow(next) >= kept; next *= LOWERING) this.bar = next;
    const bar = this.bar;
    let to = start;
    for (let at = start; at < end; at += TICKET_BYTES) {
      v128.store(to, v128.load(at));
      v128.store(to, v128.load(at, 16), 16);
      to += TICKET_BYTES * <usize>(load<f64>(to) < bar);
    }
    this.tickets.used = to - start;
  }
}
