import compiled from "#wasm/adaptive";
import type { Routine } from "../kernel.ts";

type Exports = { memory: WebAssembly.Memory } & Record<
  | "begin"
  | "logMiss"
  | "hitCovariance"
  | "networkSums"
  | "planChances"
  | "listedMoments"
  | "listedRatio"
  | "productMoments"
  | "productRatio",
  Routine
>;

let instance: Exports | undefined;
let view: Float64Array = new Float64Array(0);

export function kernel(): Exports {
  instance ??= new WebAssembly.Instance(compiled()).exports as Exports;
  return instance;
}

/** The kernel's memory as doubles. A view is emptied when the memory grows, so ask again after each call. */
export function heap(): Float64Array {
  if (view.length === 0) view = new Float64Array(kernel().memory.buffer);
  return view;
}

const outputSlots = 4;

/** Begins a call: copies in columns of equal length, and returns the address of the output and of each column. */
export function load(...columns: ArrayLike<number>[]): number[] {
  const count = columns[0].length;
  const odd = columns.find(({ length }) => length !== count);
  if (odd) throw new RangeError(`Expected ${count} values in each column, found ${odd.length}.`);
  const addresses = [kernel().begin(outputSlots + count * columns.length) >>> 0];
  const doubles = heap();
  for (let i = 0, at = addresses[0] / 8 + outputSlots; i < columns.length; i++, at += count) {
    doubles.set(columns[i], at);
    addresses.push(at * 8);
  }
  return addresses;
}

export function read(address: number, index: number): number {
  return heap()[address / 8 + index];
}
