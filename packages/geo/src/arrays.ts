/** Typed arrays for layers of millions of features. */

/** Below this, a copy for each thread costs nothing worth saving. */
const leastSharedBytes = 2 ** 20;

/** Memory that other threads are given without a copy, if it is large and the runtime allows it. */
export function sharedIfLarge(bytes: number): ArrayBufferLike {
  const isShared = bytes >= leastSharedBytes && typeof SharedArrayBuffer === "function";
  return isShared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

/** A list of 32-bit integers that grows, in half the memory of an array and out of the garbage collector's way. */
export class IntList {
  length = 0;
  private items: Int32Array = new Int32Array(16);

  constructor(...items: number[]) {
    for (const item of items) this.push(item);
  }

  get last(): number {
    return this.items[this.length - 1];
  }

  push(item: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = item;
  }

  /** The items so far, not copied. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
