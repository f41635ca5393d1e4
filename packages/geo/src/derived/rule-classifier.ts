import { type Plane, PlaneKernel, type Range } from "@areaframe/kernel/overlay";
import type { RasterKernel, Samples } from "@areaframe/kernel/raster";
import { intersection, type Rectangle } from "../raster/grid.ts";
import { type Condition, type Derivation, gaps, partsOf } from "./derivation.ts";
import type { LayerReader } from "./layer-reader.ts";

import { grown } from "./layout.ts";

const anyValue: Range[] = [[-Infinity, Infinity]];

function depthOf(condition: Condition): number {
  return 1 + Math.max(0, ...partsOf(condition).map(depthOf));
}

function classesIn(condition: Condition): number[] {
  return condition.kind === "class" ? [condition.place] : partsOf(condition).flatMap(classesIn);
}

/** Gives the pixels of a slice their classes by rules. Each test gives a plane of bits, and all else is done on those. */
export class RuleClassifier {
  readonly bytes = 1;
  fills: [layer: number, value: number][] = [];
  private readonly kernel: RasterKernel;
  private readonly planes: PlaneKernel;
  private readonly derivation: Derivation;
  private readonly layers: LayerReader[];
  private readonly reach: number;
  private readonly depth: number;
  /** The classes that later rules name. */
  private readonly named: number[];
  private readonly table: Float64Array;
  /** For each layer, the suspect values that are not yet among `fills`. */
  private suspects: Range[][] = [];
  // The rest is of the slice at hand, with the rim that its buffers reach.
  private around = { left: 0, top: 0, right: 0, bottom: 0 };
  private samples: (Samples | undefined)[] = [];
  private known: Plane[] = [];
  private classes: Plane[] = [];
  private stack: Plane[] = [];

  constructor(kernel: RasterKernel, derivation: Derivation, layers: LayerReader[], reach: number) {
    const { rules, showsGaps } = derivation;
    this.kernel = kernel;
    this.planes = new PlaneKernel(kernel);
    this.derivation = derivation;
    this.layers = layers;
    this.reach = reach;
    this.depth = Math.max(...rules.map(({ holds }) => depthOf(holds))) + 1;
    this.named = [...new Set(rules.flatMap(({ holds }) => classesIn(holds)))];
    this.table = new Float64Array(256).fill(Number.NaN);
    this.table.set(
      [...rules.map((_, place) => place + 1), ...(showsGaps ? [gaps.lacking, gaps.untaken] : [])],
      1,
    );
    this.reset();
  }

  reset(): void {
    this.fills = [];
    this.suspects = this.derivation.layers.map(({ suspects }) => suspects);
  }

  values(): Float64Array {
    return this.table;
  }

  classify(slice: Rectangle, to: number): void {
    const { planes, reach } = this;
    const { rules, width, height, showsGaps } = this.derivation;
    const around = intersection(grown(slice, reach), {
      left: 0,
      top: 0,
      right: width,
      bottom: height,
    }) as Rectangle;
    const bitCount = 32 - Math.clz32(rules.length + (showsGaps ? 2 : 0));
    const count = bitCount + this.layers.length + this.named.length + this.depth + 2;
    const free = planes.begin(around.right - around.left, around.bottom - around.top, count);
    const bits = free.splice(0, bitCount);
    const [open, lacking] = free.splice(0, 2);
    [this.around, this.samples] = [around, []];
    this.known = free.splice(0, this.layers.length);
    this.classes = free.splice(0, this.named.length);
    this.stack = free;
    const [taken] = free;
    const mark = (plane: Plane, code: number): void => {
      for (const [i, bit] of bits.entries())
        if ((code >> (bitCount - 1 - i)) & 1) planes.join(bit, "or", plane);
    };

    for (const plane of [...bits, lacking]) planes.clear(plane);
    planes.copy(planes.whole, open);
    const needed = new Set<number>();
    for (const [place, { needs, holds }] of rules.entries()) {
      if (planes.isEmpty(open)) break;
      for (const layer of needs.filter((own) => !needed.has(own))) {
        needed.add(layer);
        planes.join(open, "without", this.knownIn(layer), taken);
        planes.join(lacking, "or", taken);
        planes.join(open, "without", taken);
      }
      this.evaluate(holds, 0);
      planes.join(taken, "and", open);
      planes.join(open, "without", taken);
      mark(taken, place + 1);
      if (this.named.includes(place)) planes.copy(taken, this.classes[this.named.indexOf(place)]);
    }
    if (showsGaps) {
      for (const plane of [lacking, open])
        if (!planes.isEmpty(plane)) planes.join(plane, "and", this.knownIn(0));
      mark(lacking, rules.length + 1);
      mark(open, rules.length + 2);
    }
    const [left, top] = [slice.left - around.left, slice.top - around.top];
    planes.paint(bits, { left, top, width: slice.right - slice.left, rows: slice.bottom - slice.top }, to);
  }

  /** Reads a layer when it is first asked for. */
  private samplesOf(layer: number): Samples {
    const held = this.samples[layer];
    if (held) return held;
    const { planes } = this;
    const reader = this.layers[layer];
    const samples = reader.read(this.around, planes.pitch);
    planes.within(samples, samples.bytes === 1 ? reader.nodata : anyValue, this.known[layer]);
    if (samples.bytes === 1) planes.negate(this.known[layer]);
    else planes.join(this.known[layer], "and", planes.whole);
    this.samples[layer] = samples;
    this.findFills(layer, samples);
    return samples;
  }

  private knownIn(layer: number): Plane {
    this.samplesOf(layer);
    return this.known[layer];
  }

  private findFills(layer: number, samples: Samples): void {
    const { planes, suspects } = this;
    const found = this.stack[this.depth - 1];
    while (suspects[layer].length) {
      planes.within(samples, suspects[layer], found);
      planes.join(found, "and", this.known[layer]);
      if (planes.isEmpty(found)) return;
      const at = samples.address + planes.firstIn(found) * samples.bytes;
      const memory = new DataView(this.kernel.buffer);
      const value = samples.bytes === 1 ? memory.getUint8(at) : memory.getFloat64(at, true);
      this.fills.push([layer, value]);
      suspects[layer] = suspects[layer].filter(([least, most]) => value < least || value > most);
    }
  }

  /** Two layers as pixels of one type. */
  private pairOf(pair: [number, number]): Samples[] {
    const [first, second] = pair.map((layer) => this.samplesOf(layer));
    if (first.bytes === second.bytes) return [first, second];
    const narrow = pair[first.bytes === 1 ? 0 : 1];
    this.samples[narrow] = this.layers[narrow].read(this.around, this.planes.pitch, false);
    return this.pairOf(pair);
  }

  /** Leaves the answer in the stack's plane of this level, and uses those above it. */
  private evaluate(condition: Condition, level: number): void {
    const { planes } = this;
    const to = this.stack[level];
    switch (condition.kind) {
      case "within":
        planes.within(this.samplesOf(condition.layer), condition.ranges, to);
        break;
      case "less":
      case "equal": {
        const [first, second] = this.pairOf(condition.layers);
        planes.compare(first, condition.kind, second, to);
        break;
      }
      case "known":
        planes.copy(this.knownIn(condition.layer), to);
        break;
      case "class":
        planes.copy(this.classes[this.named.indexOf(condition.place)], to);
        break;
      case "not":
        this.evaluate(condition.of, level);
        planes.negate(to);
        break;
      case "near":
        this.evaluate(condition.of, level);
        planes.spread(to, condition.reach);
        break;
      default:
        if (condition.of.length === 0) planes.copy(planes.whole, to);
        for (const [i, part] of condition.of.entries()) {
          this.evaluate(part, level + Math.min(i, 1));
          if (i > 0) planes.join(to, condition.kind === "all" ? "and" : "or", this.stack[level + 1]);
        }
    }
  }
}
