import type { Region } from "@areaframe/kernel/overlay";
import type { RasterKernel } from "@areaframe/kernel/raster";
import type { Rectangle } from "../raster/grid.ts";
import { crossedClass, type Derivation } from "./derivation.ts";
import type { LayerReader } from "./layer-reader.ts";
import { RuleClassifier } from "./rule-classifier.ts";

/** Gives each pixel the pair of its classes by two lists of rules. */
export class CrossedClassifier {
  readonly bytes = 2;
  private readonly kernel: RasterKernel;
  private readonly classifiers: RuleClassifier[];
  private readonly regions: Region[];
  private readonly secondCount: number;
  private readonly table: Float64Array;

  constructor(kernel: RasterKernel, derivation: Derivation, layers: LayerReader[], reach: number) {
    const { rules, crossedWith = [] } = derivation;
    this.kernel = kernel;
    this.classifiers = [
      new RuleClassifier(kernel, derivation, layers, reach),
      new RuleClassifier(kernel, { ...derivation, rules: crossedWith }, layers, 0),
    ];
    this.regions = [kernel.region(), kernel.region()];
    this.secondCount = crossedWith.length;
    const length = crossedClass(rules.length + 1, 0, this.secondCount);
    // Codes below the first rule's are those of pixels that no first rule takes.
    this.table = Float64Array.from({ length }, (_, code) => (code > this.secondCount ? code : Number.NaN));
  }

  get fills(): [layer: number, value: number][] {
    return this.classifiers.flatMap(({ fills }) => fills);
  }

  reset(): void {
    for (const classifier of this.classifiers) classifier.reset();
  }

  values(): Float64Array {
    return this.table;
  }

  classify(slice: Rectangle, to: number): void {
    const count = (slice.right - slice.left) * (slice.bottom - slice.top);
    const [first, second] = this.classifiers.map((classifier, i) => {
      const address = this.regions[i](count);
      classifier.classify(slice, address);
      return address;
    });
    const [bytes, codes] = [
      new Uint8Array(this.kernel.buffer),
      new Uint16Array(this.kernel.buffer, to, count),
    ];
    for (let at = 0; at < count; at++)
      codes[at] = crossedClass(bytes[first + at], bytes[second + at], this.secondCount);
  }
}
