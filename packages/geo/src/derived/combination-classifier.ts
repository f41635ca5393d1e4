import { AreaframeError, countOf, quote } from "@areaframe/base";
import { overlayRoutines, type Region } from "@areaframe/kernel/overlay";
import type { RasterKernel, Samples } from "@areaframe/kernel/raster";
import type { Rectangle } from "../raster/grid.ts";
import type { Derivation } from "./derivation.ts";
import type { LayerReader } from "./layer-reader.ts";

export const mostCombinations = 50_000;

const ruleRemedy = "Say what the classes are with --class, such as --class 'dense: cover >= 30'.";

export function tooManyCombinations(): AreaframeError {
  const message = `The layers' values meet in more than ${countOf(mostCombinations, "combination")}, which is the limit. ${ruleRemedy}`;
  return new AreaframeError("limit", message, { option: "layers" });
}

/** The combinations of the layers up to one, with codes from 1. */
interface Step {
  /** Each code's combination, in which NaN is no data. */
  combinations: number[][];
  /** For each code of the step before, this step's code by the layer's value. */
  codes: Map<number, number>[];
  /** The same for the kernel, by the layer's byte, with 0 for a pair not yet met. */
  table: Region;
  tableRows: number;
}

/** Gives each combination of the layers' values a code, taking in one layer at a time. */
export class CombinationClassifier {
  readonly bytes = 2;
  private readonly kernel: RasterKernel;
  private readonly derivation: Derivation;
  private readonly layers: LayerReader[];
  private readonly steps: Step[];
  /** The class of each combination, where they have been numbered. */
  private readonly numbers?: Map<string, number>;

  constructor(kernel: RasterKernel, derivation: Derivation, layers: LayerReader[]) {
    this.kernel = kernel;
    this.derivation = derivation;
    this.layers = layers;
    this.steps = layers.map(() => ({ combinations: [], codes: [], table: kernel.region(), tableRows: 0 }));
    this.numbers =
      derivation.combinations && new Map(derivation.combinations.map((own, i) => [`${own}`, i + 1]));
    this.reset();
  }

  /** What the codes given since the last reset stand for. */
  get combinations(): number[][] {
    return this.steps[this.steps.length - 1].combinations;
  }

  reset(): void {
    for (const step of this.steps) Object.assign(step, { combinations: [[]], codes: [], tableRows: 0 });
    // The first layer's byte b has the code b + 1, unless it is the only layer.
    if (this.layers.length > 1) for (let byte = 0; byte < 256; byte++) this.add(0, 0, this.valueOf(0, byte));
  }

  values(): Float64Array {
    const { length } = this.derivation.combinations ?? this.combinations;
    const highest = this.numbers ? length : length - 1;
    return Float64Array.from({ length: highest + 2 }, (_, code) =>
      code > 0 && code <= highest ? code : Number.NaN,
    );
  }

  classify(slice: Rectangle, to: number): void {
    const width = slice.right - slice.left;
    const count = width * (slice.bottom - slice.top);
    for (const [layer, reader] of this.layers.entries()) {
      const samples = reader.read(slice, width);
      if (layer === 0 && samples.bytes === 1 && this.layers.length > 1) {
        overlayRoutines(this.kernel).widenBytes(samples.address, count, to);
        continue;
      }
      if (layer === 0) new Uint16Array(this.kernel.buffer, to, count).fill(0);
      if (samples.bytes === 1) this.takeBytes(layer, samples, count, to);
      else this.takeValues(layer, samples, count, to);
    }
  }

  private valueOf(layer: number, byte: number): number {
    return this.layers[layer].nodata.some(([value]) => value === byte) ? Number.NaN : byte;
  }

  private add(layer: number, before: number, value: number): number {
    if (!Number.isInteger(value) && !Number.isNaN(value)) {
      const { name, tiles } = this.derivation.layers[layer];
      const file = tiles[0].band.file.name;
      const message = `The layer ${quote(name)} holds the value ${Number(value.toPrecision(7))}, so it is a map of amounts. ${ruleRemedy}`;
      throw new AreaframeError("input", message, { file, value: String(value) });
    }
    const { combinations, codes } = this.steps[layer];
    const combination = [...(this.steps[layer - 1]?.combinations[before] ?? []), value];
    const numbers = layer === this.layers.length - 1 ? this.numbers : undefined;
    if (!numbers && combinations.length > mostCombinations) throw tooManyCombinations();
    const code = numbers
      ? (numbers.get(`${combination}`) ?? numbers.size + 1)
      : combinations.push(combination) - 1;
    codes[before] = (codes[before] ?? new Map()).set(value, code);
    return code;
  }

  private codeOf(layer: number, before: number, value: number): number {
    return this.steps[layer].codes[before]?.get(value) ?? this.add(layer, before, value);
  }

  private takeBytes(layer: number, { address }: Samples, count: number, codes: number): void {
    const step = this.steps[layer];
    const rows = this.steps[layer - 1]?.combinations.length ?? 1;
    const isShort = rows > step.tableRows;
    if (isShort) step.tableRows = Math.min(2 * rows, mostCombinations + 1);
    const table = step.table(step.tableRows * 512);
    const [bytes, shorts] = [new Uint8Array(this.kernel.buffer), new Uint16Array(this.kernel.buffer)];
    if (isShort) bytes.fill(0, table, table + step.tableRows * 512);
    const { lookUpPairs } = overlayRoutines(this.kernel);
    for (let at = lookUpPairs(codes, address, 0, count, table); at < count; ) {
      const [before, byte] = [shorts[codes / 2 + at], bytes[address + at]];
      shorts[table / 2 + before * 256 + byte] = this.codeOf(layer, before, this.valueOf(layer, byte));
      at = lookUpPairs(codes, address, at, count, table);
    }
  }

  private takeValues(layer: number, { address }: Samples, count: number, to: number): void {
    const values = new Float64Array(this.kernel.buffer, address, count);
    const codes = new Uint16Array(this.kernel.buffer, to, count);
    for (let at = 0, before = -1, value = 0, code = 0; at < count; at++) {
      if (codes[at] !== before || !Object.is(values[at], value)) {
        before = codes[at];
        value = values[at];
        code = this.codeOf(layer, before, value);
      }
      codes[at] = code;
    }
  }
}
