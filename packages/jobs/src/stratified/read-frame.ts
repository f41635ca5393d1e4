import { AreaframeError, formatNumber, quote } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../context.ts";
import type { EstimateOptions as SmallAreaOptions } from "../small-area/estimate-job.ts";
import { onlyStratum, strataNamed, strataOf } from "./design.ts";
import { checkRepeats, isCountTable, requireComplete, sizesIn, sumsBy } from "./frame-rows.ts";
import type { EstimateOptions } from "./read-sample.ts";
import { misuse } from "./sampling.ts";

/** What an input says of the population's strata. */
export interface KnownStrata {
  file: string;
  names: string[];
  sizes?: number[];
  xTotals?: number[];
}

/** A frame's rows may be strata, parts of strata such as counties, or single units: they are added up. */
export async function readFrame(options: EstimateOptions, context: JobContext): Promise<KnownStrata> {
  if (options.classes || options.segmentSize) return readCounts(options, context);
  const { frameSize, frameTotal, frameMean, frameStratum = options.stratum } = options;
  const figures = [frameSize, frameTotal, frameMean].filter((column) => column !== undefined);
  const frame = await context.table("frame");
  if (isCountTable(frame)) {
    throw misuse(
      "frame",
      "is the output of count, with a row for every class. Give --classes and --segment-size in place of its columns.",
    );
  }
  requireComplete(frame, [frameStratum], figures);
  const strata = strataOf(frame, frameStratum);
  const sizes = frameSize ? sizesIn(frame, frameSize) : undefined;
  const means = frameMean ? frame.numbers(frameMean) : undefined;
  const totals = frameTotal
    ? frame.numbers(frameTotal)
    : means && sizes?.map((size, row) => size * means[row]);
  checkRepeats(frame, strata, figures, "stratum", context.warn);
  return {
    file: frame.name,
    names: strata.names,
    sizes: sizes && sumsBy(strata, sizes),
    xTotals: totals && sumsBy(strata, totals),
  };
}

/** Reads what `count` wrote into the same cells as `estimate small-area`, and adds them up over the zones. */
async function readCounts(options: EstimateOptions, context: JobContext): Promise<KnownStrata> {
  const { stratum, frameStratum, classes, segmentSize, x, frameTotal } = options;
  const asked = {
    stratum,
    frameStratum,
    classes,
    segmentSize,
    x: [x],
    frameTotal: frameTotal && [frameTotal],
  };
  const { readFrame: readCells } = await import("../small-area/read-frame.ts");
  const {
    file,
    size,
    means,
    unseenShare,
    stratum: labels,
  } = await readCells(asked as SmallAreaOptions, context);
  const strata = labels ?? { names: [onlyStratum], codes: new Int32Array(size.length) };
  const xTotals = sumsBy(
    strata,
    size.map((segments, cell) => (segments > 0 ? segments * means[0][cell] : 0)),
  );
  const blind = strata.names.filter((_, h) => Number.isNaN(xTotals[h]));
  if (blind.length) {
    const message = `${file} has no pixel with a class in ${strataNamed(blind)}, so the total of --x is unknown. Count a map that covers it.`;
    throw new AreaframeError("input", message, { file, value: blind[0] });
  }
  const unseen = sum(size.map((segments, cell) => segments * (unseenShare?.[cell] ?? 0))) / sum(size);
  if (unseen > 0) {
    const message = `${file}: ${formatNumber(100 * unseen, 2)}% of the region is under cloud or off the map, and counts as its stratum's mapped share. Treat such pixels alike in ${quote(x)}.`;
    context.warn("partly-unseen", message);
  }
  return { file, names: strata.names, sizes: sumsBy(strata, size), xTotals };
}
