import { Region } from "./region";

/** An item of a sorted list: the address of an edge, and the number to sort it by. */
@unmanaged
export class Entry {
  key!: f64;
  edge!: usize;
}
export const ENTRY_BYTES: usize = 16;

export function entryAt(address: usize): Entry {
  return changetype<Entry>(address);
}

export function appendEntry(list: Region, key: f64, edge: usize): void {
  const entry = entryAt(list.append(ENTRY_BYTES));
  entry.key = key;
  entry.edge = edge;
}

/** Sorts by insertion among entries `gap` bytes apart. Gives up, and returns false, after `moves` moves. */
function insertionPass(start: usize, end: usize, gap: usize, moves: i64): bool {
  for (let next = start + gap; next < end; next += ENTRY_BYTES) {
    const key = entryAt(next).key;
    if (entryAt(next - gap).key <= key) continue;
    const moved = v128.load(next);
    let at = next;
    for (; at >= start + gap && entryAt(at - gap).key > key; at -= gap, moves--)
      v128.store(at, v128.load(at - gap));
    v128.store(at, moved);
    if (moves < 0) return false;
  }
  return true;
}

/** Sorts entries by key: in linear time if they are nearly in order, and otherwise by Shell's method. */
export function sortEntries(start: usize, end: usize): void {
  const count = (end - start) / ENTRY_BYTES;
  if (insertionPass(start, end, ENTRY_BYTES, <i64>count * 4 + 32)) return;
  for (let gap = count; gap > 1; ) {
    gap = max<usize>((gap * 3) >> 3, 1);
    insertionPass(start, end, gap * ENTRY_BYTES, I64.MAX_VALUE);
  }
}

/** Sorts both lists, and moves the entries of `added` to their places in `list`. */
export function mergeEntries(list: Region, added: Region): void {
  sortEntries(list.start, list.start + list.used);
  if (added.used == 0) return;
  sortEntries(added.start, added.start + added.used);
  let kept = list.append(added.used);
  let to = kept + added.used;
  for (let from = added.start + added.used; from > added.start; ) {
    to -= ENTRY_BYTES;
    if (kept > list.start && entryAt(kept - ENTRY_BYTES).key > entryAt(from - ENTRY_BYTES).key) {
      kept -= ENTRY_BYTES;
      v128.store(to, v128.load(kept));
    } else {
      from -= ENTRY_BYTES;
      v128.store(to, v128.load(from));
    }
  }
  added.used = 0;
}
