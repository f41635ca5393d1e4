export { type BlockFormat, BlockKernel, type Compression, type Samples } from "./blocks.ts";
export { ClassKernel, type ClassPixels, mostClasses, type SampleFormat } from "./classes.ts";
export { RasterKernel } from "./instance.ts";
export {
  type AreaLattice,
  chainLength,
  type GridShapes,
  momentLength,
  type PartTallies,
  type Rule,
  SpanKernel,
} from "./spans.ts";
export { type SampleMeaning, ValueKernel } from "./values.ts";
