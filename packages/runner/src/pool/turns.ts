/**
 * Lets a fixed number go at once, in the order in which they asked. Piscina's own queue is not used:
 * it starts no thread for the tasks that wait when a running one is cancelled or runs out of memory.
 */
export class Turns {
  private free: number;
  private readonly waiting = new Set<() => void>();

  constructor(count: number) {
    this.free = count;
  }

  /** Waits for a turn, and calls `work` in it. If `signal` aborts first, it fails with the signal's reason. */
  async take<Value>(work: () => Promise<Value>, signal?: AbortSignal): Promise<Value> {
    signal?.throwIfAborted();
    if (this.free > 0) this.free--;
    else await this.wait(signal);
    try {
      return await work();
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.free++;
    }
  }

  private wait(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(leave);
        signal?.removeEventListener("abort", leave);
        if (signal?.aborted) reject(signal.reason);
        else resolve();
      };
      this.waiting.add(leave);
      signal?.addEventListener("abort", leave);
    });
  }
}
