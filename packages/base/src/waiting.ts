/**
 * How synchronous code reads what has yet to arrive. A read that cannot be answered throws `NotYet`, and whoever
 * called the code waits, and calls it again from its start. Code that knows its needs has them fetched ahead.
 */

/** Bytes that are on their way, and are kept until they are released. */
export interface Hold {
  readonly ready: Promise<unknown>;
  readonly bytes: number;
  release(): void;
}

/** No fault, so let it pass through any `catch`. */
export class NotYet extends Error {
  override readonly name = "NotYet";
  readonly fetch: () => Hold;

  constructor(what: string, fetch: () => Hold) {
    super(`${what} was read before it had arrived.`);
    this.fetch = fetch;
  }
}

/** A hold on something that stays once it has come. */
export function lasting(ready: Promise<unknown>): Hold {
  return { ready, bytes: 0, release() {} };
}

export function holdAll(holds: readonly Hold[]): Hold {
  const ready = Promise.all(holds.map((hold) => hold.ready));
  // It may fail long before it is waited for.
  ready.catch(() => {});
  return {
    ready,
    bytes: holds.reduce((sum, { bytes }) => sum + bytes, 0),
    release() {
      for (const hold of holds) hold.release();
    },
  };
}

/** Calls `work` until all that it reads has arrived. */
export async function whenReady<Value>(work: () => Value | Promise<Value>): Promise<Value> {
  const holds: Hold[] = [];
  try {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof NotYet)) throw error;
        holds.push(error.fetch());
        await holds[holds.length - 1].ready;
      }
    }
  } finally {
    for (const hold of holds) hold.release();
  }
}

/** Does one item of a list. It is begun again if it throws `NotYet`. */
export interface Step<Item, Output> {
  (item: Item): Output;
  /** Starts to fetch what an item will read. It is called between items, and only makes them faster. */
  ahead?(item: Item): Hold;
}

const mostItemsAhead = 8;
const mostBytesAhead = 2 ** 23;

/** Lets requests leave and replies come in. */
function breathe(): Promise<unknown> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}

/**
 * Does the items whose places `claim` gives, until it gives one past the end, and fetches the next ones meanwhile.
 * Where nothing is fetched and `deliver` returns no promise, no other code runs between the items.
 */
export async function doInTurn<Item, Output>(
  step: Step<Item, Output>,
  items: readonly Item[],
  deliver: (output: Output, index: number) => unknown,
  claim: () => number = counter(),
): Promise<void> {
  const claimed: { index: number; hold?: Hold }[] = [];
  const hasRoom = (): boolean =>
    claimed.length < (step.ahead ? 2 : 1) ||
    (step.ahead !== undefined &&
      claimed.length < mostItemsAhead &&
      claimed.reduce((sum, { hold }) => sum + (hold?.bytes ?? 0), 0) < mostBytesAhead);
  try {
    for (let hasMore = true; ; claimed.shift()?.hold?.release()) {
      while (hasMore && hasRoom()) {
        const index = claim();
        hasMore = index < items.length;
        if (hasMore) claimed.push({ index, hold: step.ahead?.(items[index]) });
      }
      if (claimed.length === 0) return;
      const [{ index, hold }] = claimed;
      if (hold) await Promise.all([hold.ready, breathe()]);
      let output: Output;
      try {
        output = step(items[index]);
      } catch (error) {
        if (!(error instanceof NotYet)) throw error;
        output = await whenReady(() => step(items[index]));
      }
      const pause = deliver(output, index);
      if (pause instanceof Promise) await pause;
    }
  } finally {
    for (const { hold } of claimed) hold?.release();
  }
}

function counter(): () => number {
  let next = 0;
  return () => next++;
}
