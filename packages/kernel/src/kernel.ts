export type Routine = (...numbers: number[]) => number;

/** Makes room for so many bytes and returns their address. The memory is reused by the next call. */
export type Region = (size: number) => number;

/** One instance of a module that keeps its memory in the regions of assembly/raster/region.ts. The memory goes when it does. */
export class Kernel<Routines> {
  readonly routines: Routines & Record<"createRegion" | "reserveRegion", Routine>;
  private readonly memory: WebAssembly.Memory;

  constructor(module: WebAssembly.Module, imports?: WebAssembly.Imports) {
    const { exports } = new WebAssembly.Instance(module, imports);
    this.routines = exports as Kernel<Routines>["routines"];
    this.memory = exports.memory as WebAssembly.Memory;
  }

  /** The kernel's memory. Views of it lapse whenever it grows. */
  get buffer(): ArrayBuffer {
    return this.memory.buffer;
  }

  region(): Region {
    const region = this.routines.createRegion();
    return (size) => this.routines.reserveRegion(region, Math.min(size, 2 ** 30));
  }

  /** Copies numbers to a region, and returns their address. */
  put(region: Region, numbers: ArrayBufferView): number {
    const address = region(numbers.byteLength);
    const bytes = new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
    new Uint8Array(this.buffer).set(bytes, address);
    return address;
  }
}
