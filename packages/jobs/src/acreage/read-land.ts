import type { Places } from "@areaframe/core/sampling";
import { sum, valuesAt } from "@areaframe/core/statistics";
import type { Labels } from "@areaframe/tables";
import { readClassNames } from "../count/class-names.ts";
import { checkClassesAreData, expectCount } from "../count/count-zones.ts";
import type { JobContext } from "../framework/context.ts";
import { balancedPlaces } from "../shared/balance.ts";
import { districtsOf } from "../shared/districts.ts";
import { readZones } from "../shared/zones.ts";
import { countLand } from "./count-land.ts";
import type { Crop } from "./crops.ts";
import { cropsOf } from "./crops.ts";
import type { LandCounts } from "./land.ts";
import { groundOf, type Land, landOf, unitsPerHectare } from "./land.ts";
import type { AcreageOptions } from "./options.ts";
import type { Layers } from "./read-frame.ts";
import { type Reports, readReports } from "./read-sample.ts";
import { readSurvey, type SurveyLayers } from "./read-survey.ts";

/** The polygons, the reports, and what the map shows in them. */
export interface Scene extends Layers, SurveyLayers {
  /** For a balanced sample, the place of each report. */
  places?: Places;
  /** The district of each area. */
  district?: Labels;
  reports: Reports;
  crops: Crop[];
  classNames: Map<string, string>;
  counts: LandCounts;
  /** One for each crop. They differ only in what is mapped. */
  lands: Land[];
}

export async function readScene(options: AcreageOptions, context: JobContext): Promise<Scene> {
  await expectCount(context);
  const classNames = await readClassNames(context, options);
  const crops = cropsOf(options, classNames, context.warn);
  checkClassesAreData({ classes: crops.flatMap((crop) => crop.classes), nodata: options.nodata });
  const areas = await readZones(context, "areas", options.areaId);
  const survey = await readSurvey(areas, options, context);
  const { segments } = survey;
  const column = options.district;
  const district =
    column === undefined
      ? undefined
      : districtsOf(areas.ids.names, { table: areas.table, areas: areas.ids, column }, context.warn);
  const reports = await readReports(segments, options, context);
  const drawnAt = survey.frame && balancedPlaces(segments.table);
  const places =
    drawnAt &&
    Float64Array.from([...reports.segments].flatMap((i) => [...drawnAt.subarray(3 * i, 3 * i + 3)]));
  const counts = await countLand(areas, survey, crops, options, context);
  const entries = counts.crossings.cells.classes.length + counts.crossings.segments.classes.length;
  context.spend((reports.y.length - 1) * entries, "Give fewer variables.");
  const lands = crops.map(({ classes }) =>
    landOf(counts, classes, unitsPerHectare[options.unit], areas.ids.names.length, segments.ids.names.length),
  );
  return { areas, ...survey, district, places, reports, crops, classNames, counts, lands };
}

/** The share of the sampled segments' ground that is under cloud or off the map. */
export function unseenInSegments({ lands: [{ segments }], reports }: Scene): number {
  return (
    sum(valuesAt(segments.unseen, reports.segments)) / sum(valuesAt(groundOf(segments), reports.segments))
  );
}
