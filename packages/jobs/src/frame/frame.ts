import { AreaframeError, type RowBatches } from "@areaframe/base";
import { sumBy } from "@areaframe/core/statistics";
import { Segments } from "@areaframe/geo/grid";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { checkRowCount } from "../framework/spending.ts";
import { type LandMap, openMap } from "../land/map.ts";
import { unitsPerHectare } from "../land/table.ts";
import { type Amounts, type CountedPieces, countPieces } from "./count-pieces.ts";
import { checkOverlaps, warnOfAbsentClasses, warnOfSegments, warnOfStrata, warnOfUnseen } from "./flags.ts";
import { checkOptions, type Measures, measuresOf } from "./measures.ts";
import type { FrameOptions } from "./options.ts";
import { rareCropsOf, withOwnStrata } from "./own-strata.ts";
import { type Land, readLand, withoutOverlaps } from "./read-land.ts";
import type { FrameDetails, FrameRow } from "./results.ts";
import { columnOf, frameRows, groundColumns } from "./rows.ts";
import { segmentShapes } from "./shapes.ts";
import { type FrameStrata, strataByBreaks, strataByPolygons } from "./strata.ts";
import { summarize } from "./summary.ts";

export async function run(
  asked: FrameOptions,
  context: JobContext,
): Promise<Outcome<FrameRow, FrameDetails, RowBatches<FrameRow>>> {
  const { warn } = context;
  // All is counted in hectares, and only the rows and the summary are in --unit.
  const { unit } = asked;
  const options = { ...asked, segmentSize: asked.segmentSize / unitsPerHectare[unit] };
  checkOptions(options);
  const map = await openMap(context, "raster", {
    ...options,
    continuous: options.continuous && !options.classes,
  });
  const measures = measuresOf(options, map.legend);
  const rare = rareCropsOf(options, measures.mapped);
  const given = await readLand(map, options, context);
  const { land, counted } = await countOnce(map, given, measures, options, context);

  const segments = new Segments(counted.pieces, land.grid.columns);
  checkRowCount(context, segments.list.length, "Give a larger --segment-size, or fewer areas.");
  warnOfSegments(land, counted, segments, options, warn);
  const mapped = bySegment(counted, segments.ofPiece, segments);
  const truth = measures.truth.length
    ? await countTruth(land, measures, segments, options, context)
    : undefined;
  const usual = strataOf(land, segments, mapped, measures, options);
  if (usual) warnOfStrata(usual, options, warn);
  const strata = rare.length ? withOwnStrata(usual, rare, mapped, warn) : usual;

  const columns = [
    ...groundColumns(mapped, unit),
    ...measures.mapped.map((measure, j) => columnOf("mapped", measure, mapped.measured[j], unit)),
    ...(truth?.measured.map((values, j) => columnOf("true", measures.truth[j], values, unit)) ?? []),
  ];
  const rows = await frameRows(land, segments.list, strata, mapped, columns, warn);

  const present = new Set(strata?.codes);
  const stratumMeanings = strata?.meanings.filter((_, h) => present.has(h)) ?? [];
  const areas = new Set(segments.list.map(({ area }) => area)).size;
  const summary = summarize(
    { ...options, areas, strata: present.size },
    [measures.mapped, mapped],
    truth && [measures.truth, truth],
  );
  const { crs, columns: cols, ...extent } = land.grid;
  const grid = { crs: crs.name, definition: crs.definition, ...extent, cols };
  return {
    rows,
    details: {
      summary,
      unit,
      grid,
      stratifiedBy: strata?.stratifiedBy ?? null,
      stratumMeanings,
      raster: counted.counts.raster,
    },
    shapes: () => segmentShapes(given, segments, warn),
  };
}

/** Counts the map so that no ground counts twice. The guide, if there is one, is the last of what is measured. */
async function countOnce(
  map: LandMap,
  given: Land,
  { mapped, guide, choices }: Measures,
  options: FrameOptions,
  context: JobContext,
): Promise<{ land: Land; counted: CountedPieces }> {
  const measures = guide ? [...mapped, guide] : mapped;
  let land = given;
  let counted = await countPieces(map, land, { measures, choices }, options, context);
  if (checkOverlaps(land, counted, context.warn)) {
    land = await withoutOverlaps(land, context);
    counted = await countPieces(map, land, { measures, choices }, options, context);
  }
  if (counted.pieces.length === 0) {
    const message = `No pixel centre lies in the polygons of ${land.areas.name}. Use --rule coverage.`;
    throw new AreaframeError("input", message, { file: land.areas.name });
  }
  warnOfAbsentClasses(counted, measures, "The map", context.warn);
  warnOfUnseen(counted, "raster", context.warn);
  return { land, counted };
}

/** The second map may have other pixels, and so fill corners of squares in which the first has none. */
async function countTruth(
  land: Land,
  { truth: measures, choices }: Measures,
  segments: Segments,
  options: FrameOptions,
  context: JobContext,
): Promise<Amounts> {
  const map = await openMap(context, "truth", {
    ...options,
    band: undefined,
    continuous: !measures[0].classes,
  });
  const counted = await countPieces(map, land, { measures, choices }, options, context);
  warnOfAbsentClasses(counted, measures, "--truth", context.warn);
  warnOfUnseen(counted, "truth", context.warn);
  return bySegment(
    counted,
    Int32Array.from(counted.pieces, (piece) => segments.holding(piece)),
    segments,
  );
}

function bySegment(
  { hectares, unseen, measured }: Amounts,
  ofPiece: Int32Array,
  { list }: Segments,
): Amounts {
  const add = (values: Float64Array): Float64Array => sumBy(ofPiece, list.length, (piece) => values[piece]);
  return { hectares: add(hectares), unseen: add(unseen), measured: measured.map(add) };
}

function strataOf(
  land: Land,
  { list }: Segments,
  { hectares, unseen, measured }: Amounts,
  { guide }: Measures,
  { breaks }: FrameOptions,
): FrameStrata | undefined {
  if (!(breaks && guide)) return land.strata && strataByPolygons(land.strata, list);
  const seen = hectares.map((all, segment) => all - unseen[segment]);
  return strataByBreaks(breaks, guide, measured[measured.length - 1], seen);
}
