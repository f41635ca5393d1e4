import { Region } from "../raster/region";

/** A ticket is four f64: its key, and its pixel's area, column and row. */
const TICKET_BYTES: usize = 32;

function copyTicket(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

/** The tickets of one class that have the lowest keys so far, as a heap with the highest on top. */
export class Drum {
  value: f64 = 0;
  /** A ticket's key must be below this to enter. */
  bar: f64 = Infinity;
  tickets: Region = new Region();

  add(key: f64, area: f64, column: i32, row: i32, most: usize): void {
    const tickets = this.tickets;
    const full = most * TICKET_BYTES;
    const ticket = tickets.used < full ? this.rise(key) : this.sink(key);
    v128.store(ticket, f64x2(key, area));
    v128.store(ticket, f64x2(<f64>column, <f64>row), 16);
    if (tickets.used == full) this.bar = load<f64>(tickets.start);
  }

  /** Makes room for one more ticket, and returns its place. */
  private rise(key: f64): usize {
    let place = this.tickets.used / TICKET_BYTES;
    this.tickets.append(TICKET_BYTES);
    const start = this.tickets.start;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (load<f64>(start + parent * TICKET_BYTES) >= key) break;
      copyTicket(start + place * TICKET_BYTES, start + parent * TICKET_BYTES);
      place = parent;
    }
    return start + place * TICKET_BYTES;
  }

  /** Drops the highest ticket, and returns the place for the new one. */
  private sink(key: f64): usize {
    const start = this.tickets.start;
    const end = this.tickets.used;
    let place: usize = 0;
    for (let child = TICKET_BYTES; child < end; child = 2 * place + TICKET_BYTES) {
      if (child + TICKET_BYTES < end)
        child += TICKET_BYTES * <usize>(load<f64>(start + child, TICKET_BYTES) > load<f64>(start + child));
      if (load<f64>(start + child) <= key) break;
      copyTicket(start + place, start + child);
      place = child;
    }
    return start + place;
  }
}
