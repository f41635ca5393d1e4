import { AreaframeError, countOf } from "@areaframe/base";
import {
  type ClassTickets,
  LotteryKernel,
  type LotteryRules,
  mostDrawnClasses,
} from "@areaframe/kernel/points";
import { RasterKernel, SpanKernel } from "@areaframe/kernel/raster";
import { openClassReader } from "../derived/open-reader.ts";
import type { Reopen } from "../raster/band-reader.ts";
import type { Window } from "../raster/windows.ts";
import { partShapes } from "../zonal/borders.ts";
import type { CountedPart, CountSetup, Part } from "../zonal/index.ts";
import { sweepPart, sweepStep } from "../zonal/sweep-part.ts";

export interface DrawnPart extends CountedPart {
  /** Every pixel of the part that is among the lowest keys of its class on the whole map, and some that are not. */
  candidates: ClassTickets[];
}

function tooManyClasses(file: string): AreaframeError {
  const message = `${file} holds more than ${countOf(mostDrawnClasses, "distinct value")}, the limit on strata, so it looks like a continuous raster. Classify it first, for example with gdal_calc.py.`;
  return new AreaframeError("limit", message, { file });
}

/**
 * Returns the function that counts a part and finds its candidates, in one pass. The parts that it did before let
 * it pass over more pixels, so its candidates vary with them, but the lowest keys of all parts together do not.
 */
export async function preparePartDrawer(
  { tiles, borders, lattice }: CountSetup,
  rules: LotteryRules,
  reopen: Reopen,
  mostSteps: number,
): Promise<(part: Part) => DrawnPart> {
  const kernel = new RasterKernel();
  const spans = kernel.guarded(() => new SpanKernel(kernel, partShapes(borders), "center", lattice));
  const lottery = new LotteryKernel(kernel, rules, lattice);
  const reader = await openClassReader(kernel, reopen, tiles);
  const done = new Set<number>();
  const offer = (index: number, window: Window): void => {
    if (!lottery.offer(index, reader.read(window), window.left, window.top))
      throw tooManyClasses(window.tiles[0].band.file.name);
  };

  const drawPart = (rows: Part): DrawnPart => {
    const [top, bottom] = [rows[0], rows[rows.length - 1]];
    // A queue may hand out a part again, and its pixels must not be kept twice.
    if (done.has(top)) lottery.reset();
    done.add(top);
    reader.reset();
    const steps = sweepPart(spans, tiles, rows, mostSteps, offer);
    return {
      ...spans.finishPart(),
      steps,
      hasInfinite: false,
      fills: reader.fills,
      candidates: lottery.ticketsIn(top, bottom),
    };
  };
  return sweepStep({ kernel, spans, tiles, mostSteps, reopen, reader }, drawPart);
}
