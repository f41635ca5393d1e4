import { overlayRoutines, type Region } from "@areaframe/kernel/overlay";
import type { ClassPixels, RasterKernel } from "@areaframe/kernel/raster";
import { BandReader, type Reopen } from "../raster/band-reader.ts";
import type { Rectangle } from "../raster/grid.ts";
import type { Window } from "../raster/windows.ts";
import { BlockCache } from "./block-cache.ts";
import { CombinationClassifier } from "./combination-classifier.ts";
import { CrossedClassifier } from "./crossed-classifier.ts";
import type { Derivation } from "./derivation.ts";
import { LayerReader, sharedByLayers } from "./layer-reader.ts";
import { grown, type Layout, layoutOf, slicesOf } from "./layout.ts";
import { type Locator, locatorOf } from "./locate.ts";
import { RuleClassifier } from "./rule-classifier.ts";

/** The most decoded blocks to keep. Only a layer much finer than the grid, or rows of great length, ask for so many. */
const cachedBytes = { tiled: 2 ** 27, striped: 2 ** 30 };

/** Reads windows of a derived map as class codes in the kernel's memory. Each read overwrites the last. */
class DerivedReader {
  readonly classifier: RuleClassifier | CombinationClassifier | CrossedClassifier;
  private readonly kernel: RasterKernel;
  private readonly layout: Layout;
  private readonly cache: BlockCache;
  private readonly layers: LayerReader[];
  private readonly regions: Record<"codes" | "values", Region>;

  constructor(kernel: RasterKernel, reopen: Reopen, derivation: Derivation, locators: Locator[]) {
    this.kernel = kernel;
    this.layout = layoutOf(derivation);
    const { isStriped, reach } = this.layout;
    this.cache = new BlockCache(
      kernel,
      new BandReader(kernel, reopen),
      cachedBytes[isStriped ? "striped" : "tiled"],
    );
    this.regions = { codes: kernel.region(), values: kernel.region() };
    const shared = sharedByLayers(kernel);
    const layers = derivation.layers.map(
      (layer, i) => new LayerReader(kernel, this.cache, layer, locators[i], shared),
    );
    this.layers = layers;
    const ByRules = derivation.crossedWith ? CrossedClassifier : RuleClassifier;
    this.classifier = derivation.rules.length
      ? new ByRules(kernel, derivation, layers, reach)
      : new CombinationClassifier(kernel, derivation, layers);
  }

  get fills(): [layer: number, value: number][] {
    return this.classifier instanceof CombinationClassifier ? [] : this.classifier.fills;
  }

  sourcesOf(window: Rectangle): Window[] {
    return this.layers.flatMap((layer) => layer.sourcesOf(grown(window, this.layout.reach)));
  }

  reset(): void {
    this.classifier.reset();
  }

  read(window: Rectangle): ClassPixels {
    const { kernel, classifier, layout, cache } = this;
    const width = window.right - window.left;
    const count = width * (window.bottom - window.top);
    const address = this.regions.codes(count * classifier.bytes);
    for (const [index, slice] of slicesOf(window, layout).entries()) {
      if (index === 0 || layout.isStriped) cache.nextRound();
      classifier.classify(slice, address + (slice.top - window.top) * width * classifier.bytes);
    }
    const values = classifier.values();
    const bytes = values.length <= 256 ? 1 : 2;
    if (bytes < classifier.bytes) overlayRoutines(kernel).narrowCodes(address, count);
    return { address, stride: width * bytes, bytes, values: kernel.put(this.regions.values, values) };
  }
}

export async function openDerived(
  kernel: RasterKernel,
  reopen: Reopen,
  derivation: Derivation,
): Promise<DerivedReader> {
  const locators = await Promise.all(derivation.layers.map((layer) => locatorOf(derivation, layer)));
  return new DerivedReader(kernel, reopen, derivation, locators);
}
