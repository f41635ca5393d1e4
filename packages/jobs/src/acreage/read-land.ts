import type { Places } from "@areaframe/core/sampling";
import { ratioOfSums, sum, valuesAt } from "@areaframe/core/statistics";
import type { Labels } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { checkClassesAreData, parseClasses } from "../land/classes.ts";
import { type LandMap, openMap } from "../land/map.ts";
import { unitsPerHectare } from "../land/table.ts";
import { balancedPlaces } from "../shared/balance.ts";
import { districtsOf } from "../shared/districts.ts";
import { responseRateOf } from "../shared/response-rate.ts";
import { readZones } from "../shared/zones.ts";
import { warnOfCrowdedSegments, warnOfPartialReports } from "./check-returns.ts";
import { countLand } from "./count-land.ts";
import { type Crop, checkCrops, cropsOf } from "./crops.ts";
import { groundOf, type Land, type LandCounts, landOf } from "./land.ts";
import type { AcreageOptions } from "./options.ts";
import type { Layers } from "./read-frame.ts";
import { type Reports, readReports } from "./read-sample.ts";
import { readSurvey, type SurveyLayers } from "./read-survey.ts";
import { withObservedParts, withOutOfFold } from "./segment-maps.ts";

/** The polygons, the reports, and what the map shows in them. */
export interface Scene extends Layers, SurveyLayers {
  /** For a balanced sample, the place of each report. */
  places?: Places;
  /** And the share of the drawn segments that have one. */
  responseRate?: number;
  /** The district of each area. */
  district?: Labels;
  reports: Reports;
  crops: Crop[];
  map: LandMap;
  counts: LandCounts;
  /** One for each crop. They differ only in what is mapped. */
  lands: Land[];
}

export async function readScene(options: AcreageOptions, context: JobContext): Promise<Scene> {
  const map = await openMap(context, "raster", options);
  const choices = parseClasses(options.classes ?? [], map.legend);
  checkCrops(options.y, choices, context.warn);
  checkClassesAreData(choices, options.nodata);
  const areas = await readZones(context, "areas", options.areaId);
  const survey = await readSurvey(areas, options, context);
  const { segments } = survey;
  const column = options.district;
  const district =
    column === undefined
      ? undefined
      : districtsOf(areas.ids.names, { table: areas.table, areas: areas.ids, column }, context.warn);
  const reports = await readReports(survey, options, context);
  const drawnAt = survey.frame && balancedPlaces(segments.table);
  const places =
    drawnAt &&
    Float64Array.from([...reports.segments].flatMap((i) => [...drawnAt.subarray(3 * i, 3 * i + 3)]));
  const responseRate =
    survey.frame && responseRateOf(segments.table.select(reports.segments), sum(survey.frame.size));
  const counts = await countLand(map, areas, survey, options, context);
  const crops = cropsOf(options.y, choices, counts.classes);
  const entries = counts.tables.cells.classes.length + counts.tables.segments.classes.length;
  context.spend((reports.y.length - 1) * entries, "Give fewer variables.");
  const lands = crops.map(({ classes }) =>
    landOf(counts, classes, unitsPerHectare[options.unit], areas.ids.names.length, segments.ids.names.length),
  );
  const scene = { areas, ...survey, district, places, responseRate, reports, crops, map, counts, lands };
  warnOfCrowdedSegments(reports, crops, context.warn);
  warnOfPartialReports(reports, options, context.warn);
  const observed = { ...scene, lands: await withObservedParts(scene, options, context) };
  return { ...scene, lands: withOutOfFold(observed, options, context.warn) };
}

/** The share of the sampled segments' ground that is under cloud or off the map. */
export function unseenInSegments({ lands: [{ segments }], reports }: Scene): number {
  return ratioOfSums(
    valuesAt(segments.unseen, reports.segments),
    valuesAt(groundOf(segments), reports.segments),
  );
}
