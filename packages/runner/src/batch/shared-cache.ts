/** Values that the jobs on several threads share. The first to ask for one computes it, and the rest wait. */
export class SharedCache<Value> {
  private readonly mostBytes: number;
  /** The one least recently used comes first. */
  private readonly values = new Map<string, { value: Value; bytes: number }>();
  private readonly claims = new Map<string, ((value: Value | undefined) => void)[]>();
  private bytes = 0;

  constructor(mostBytes: number) {
    this.mostBytes = mostBytes;
  }

  isBeingComputed(key: string): boolean {
    return this.claims.has(key);
  }

  /** The value; or `undefined`, and then the caller must compute it and call `fulfil`, or call `abandon`. */
  async claim(key: string): Promise<Value | undefined> {
    const entry = this.values.get(key);
    if (entry) {
      this.values.delete(key);
      this.values.set(key, entry);
      return entry.value;
    }
    const waiting = this.claims.get(key);
    if (waiting) return new Promise((resolve) => waiting.push(resolve));
    this.claims.set(key, []);
    return undefined;
  }

  fulfil(key: string, value: Value, bytes: number): void {
    for (const wake of this.claims.get(key) ?? []) wake(value);
    this.claims.delete(key);
    if (bytes > this.mostBytes) return;
    this.values.set(key, { value, bytes });
    this.bytes += bytes;
    for (const [oldest, entry] of this.values) {
      if (this.bytes <= this.mostBytes) break;
      this.values.delete(oldest);
      this.bytes -= entry.bytes;
    }
  }

  /** Passes the claim to the next job that waits for the value. */
  abandon(key: string): void {
    const next = this.claims.get(key)?.shift();
    if (next) next(undefined);
    else this.claims.delete(key);
  }
}
