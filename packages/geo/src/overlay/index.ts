export { mostCombinations, tooManyCombinations } from "../derived/combination-classifier.ts";
export { auxiliaryText, ClassFile, type NamedClass } from "./class-file.ts";
export { type PaintedPart, type Painting, preparePartPainter } from "./paint-part.ts";
