/** Bytes that may be read or written past the end of any region, which lets loops work 16 or 32 at a time. */
export const SLACK: usize = 512;

const MOST_BYTES: u64 = 1900 << 20;
const LARGEST_REGION: u64 = 1000 << 20;
let allocated: u64 = 0;
let exhausted = false;

/** Whether a call was stopped because it needed more memory than the kernel may take. */
export function isExhausted(): bool {
  return exhausted;
}

/** Memory that grows to the most that was ever asked of it, and is then reused. */
export class Region {
  start: usize = 0;
  capacity: usize = 0;
  /** The bytes in use, for a region that is appended to. */
  used: usize = 0;

  /** Makes room for `size` bytes, keeping those in use, and returns their address. */
  reserve(size: usize): usize {
    if (size <= this.capacity && this.start != 0) return this.start;
    const capacity = max(<u64>size, min(<u64>this.capacity * 2, LARGEST_REGION));
    allocated += capacity;
    exhausted = true;
    if (capacity > LARGEST_REGION || allocated > MOST_BYTES) unreachable();
    const start = heap.alloc(<usize>capacity + SLACK);
    exhausted = false;
    memory.copy(start, this.start, this.used);
    this.start = start;
    this.capacity = <usize>capacity;
    return start;
  }

  /** Adds `size` bytes at the end and returns their address, which holds until the region next grows. */
  @inline
  append(size: usize): usize {
    const offset = this.used;
    if (offset + size > this.capacity) this.reserve(offset + size);
    this.used = offset + size;
    return this.start + offset;
  }
}

export function createRegion(): Region {
  return new Region();
}

export function reserveRegion(region: Region, size: usize): usize {
  return region.reserve(size);
}
