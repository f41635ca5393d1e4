/** Coordinates given as rows and columns would leave every unit without neighbours, and the design would never adapt. */
import { AreaframeError, quote } from "@areaframe/base";
import type { Units } from "./units.ts";

export const coordinatesRemedy =
  "To make rows and columns of coordinates, add the columns (coordinate − the smallest) / spacing + 1, " +
  "rounded, and name them with --row and --col.";

/** With fewer, a random sample on a true grid may share a step by chance. */
const fewestSampled = 10;

interface Axis {
  column: string;
  smallest: number;
  /** The greatest common divisor of the distances between positions; 0 if there is only one. */
  step: number;
  positionCount: number;
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

function axesOf({ table, layout }: Units): Axis[] {
  return layout.columns.map((column) => {
    const positions = [...new Set(table.numbers(column))];
    const smallest = positions.reduce((least, at) => Math.min(least, at));
    const step = positions.reduce((divisor, at) => commonDivisor(at - smallest, divisor), 0);
    return { column, smallest, step, positionCount: positions.length };
  });
}

function refusal({ table }: Units, spaced: Axis[]): AreaframeError {
  const steps = spaced.map(({ column, step }) => `${quote(column)} goes in steps of ${step}`);
  const formulas = spaced.map(({ column, smallest, step }) => `(${column} − ${smallest}) / ${step} + 1`);
  const problem = spaced.length
    ? `${steps.join(" and ")}, as coordinates do, but neighbours in a grid are 1 apart. ` +
      `Work out ${formulas.join(" and ")}, and name the result with --row and --col.`
    : `no two units are neighbours, so the positions seem to be coordinates. ${coordinatesRemedy}`;
  const message = `${table.name}: ${problem} If the units lie on no full grid, list the pairs that touch with --neighbors.`;
  return new AreaframeError("input", message, { file: table.name });
}

/** Refuses a frame on a grid in which no two units touch, or whose rows or columns all skip alike. */
export function checkFrameIsGrid(frame: Units): void {
  const { keys, layout, unitOf } = frame;
  const touches = keys.some((key) => layout.neighborsOf(key).some((neighbor) => unitOf.has(neighbor)));
  // Two strips of a region may lie any distance apart.
  const spaced = axesOf(frame).filter(
    ({ step, positionCount }) => step > 1 && (positionCount > 2 || !touches),
  );
  if (spaced.length || (!touches && keys.length > 1)) throw refusal(frame, spaced);
}

/** Refuses a sample that lacks neighbours, if the cause is that both its rows and its columns all skip alike. */
export function checkSampleIsGrid(sample: Units): void {
  if ("file" in sample.layout || sample.keys.length < fewestSampled) return;
  const axes = axesOf(sample);
  if (axes.every(({ step }) => step > 1)) throw refusal(sample, axes);
}
