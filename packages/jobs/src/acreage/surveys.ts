import { fillUnseen, mappedShares, restate, type SizedSegments } from "@areaframe/core/small-area";
import { ratioOfSums } from "@areaframe/core/statistics";
import { usageError } from "../framework/usage.ts";
import type { NamedSurveys } from "../small-area/change/surveys.ts";
import type { AreaFrame, AreaSample, NamedValues } from "../small-area/survey.ts";
import { groundOf, type Land } from "./land.ts";
import { landOfAreas } from "./land-limit.ts";
import type { AcreageOptions } from "./options.ts";
import { type Scene, unseenInSegments } from "./read-land.ts";
import type { Reports } from "./read-sample.ts";

export interface CropSurvey {
  frame: AreaFrame;
  sample: AreaSample;
}

/** A survey for each crop. `size` is the number of segments in each cell. */
export function surveysOf(scene: Scene, size: Float64Array, options: AcreageOptions): CropSurvey[] {
  const { crops, lands, reports } = scene;
  const land = landOfAreas(scene, options);
  return crops.map(({ variables }, j) => {
    const y = reports.y.filter(({ name }) => variables.includes(name)).map((own) => ({ ...own, land }));
    const auxiliary = options.continuous
      ? `the map's values times ${options.unit}`
      : `mapped ${options.unit}${crops.length > 1 ? ` of ${variables[0]}` : ""}`;
    const { frame, sample } = surveyOf(lands[j], size, { ...reports, y }, auxiliary, scene, options);
    return {
      frame: { ...frame, district: scene.district },
      sample: { ...sample, unseenShare: unseenInSegments(scene) },
    };
  });
}

/** The surveys with what tells their segments and their frame from year to year. */
export function namedSurveys(
  { frame, segments, reports, lands }: Scene,
  surveys: CropSurvey[],
  { segmentId }: AcreageOptions,
): NamedSurveys {
  if (!frame && segmentId === undefined)
    throw usageError(
      "segmentId",
      `is needed to match segments from year to year: the field of ${segments.name} that names each.`,
    );
  const ids = Array.from(reports.segments, (segment) => segments.ids.names[segment]);
  return {
    surveys,
    ids,
    ground: surveys[0].frame.sizesAreApproximate ? groundOf(lands[0].cells) : undefined,
  };
}

/** The sampled segments' strata and sizes. */
export function sizedSegments({ lands: [{ segments }], reports, strata }: Scene): SizedSegments {
  const stratum = reports.segments.map((i) => segments.stratum[i]);
  return { stratum, stratumCount: strata?.ids.names.length ?? 1, size: reports.size };
}

/** The survey as one of equal segments. A list whose length is given, by a frame or a size, needs no restating. */
export function asDrawn(survey: CropSurvey, segments: SizedSegments, options: AcreageOptions): CropSurvey {
  const { drawn } = options;
  if (drawn === undefined || options.frame !== undefined || options.segmentSize !== undefined) return survey;
  const { sample } = survey;
  const restated = ({ values, ...own }: NamedValues): NamedValues => ({
    ...own,
    values: restate(drawn, segments, values),
    listed: drawn === "list" ? { y: values, size: segments.size } : undefined,
    isAmount: true,
  });
  return { ...survey, sample: { ...sample, x: sample.x.map(restated), y: sample.y.map(restated) } };
}

/** The land as a frame and a sample, with the mapped area of the crop as the auxiliary. */
function surveyOf(
  { cells, segments }: Land,
  size: Float64Array,
  reports: Reports,
  auxiliary: string,
  { areas, strata, frame, places, responseRate }: Scene,
  options: AcreageOptions,
): CropSurvey {
  const placed = (area: Int32Array, stratum: Int32Array): Pick<AreaFrame, "area" | "stratum"> => ({
    area: { names: areas.ids.names, codes: area },
    stratum: strata && { names: strata.ids.names, codes: stratum },
  });
  const [area, stratum] = [segments.area, segments.stratum].map((codes) =>
    reports.segments.map((i) => codes[i]),
  );
  const shares = mappedShares(cells, strata?.ids.names.length ?? 1);
  // A frame has a stratum for segments wholly under cloud. Any one share serves it, as its own sample sets its level.
  if (frame)
    shares[0] = shares[0].map((share) =>
      Number.isNaN(share) ? ratioOfSums(cells.mapped[0], cells.seen) : share,
    );
  const [[inCells], [inSegments]] = [fillUnseen(cells, shares), fillUnseen(segments, shares)];
  return {
    frame: {
      file: areas.name,
      ...placed(cells.area, cells.stratum),
      size,
      means: [inCells.map((amount, cell) => amount / size[cell])],
      sizesAreApproximate: options.frame === undefined && !frame,
      unseenShare: groundOf(cells).map((ground, cell) => (ground > 0 ? cells.unseen[cell] / ground : 0)),
    },
    sample: {
      file: reports.file,
      numbering: { numberOf: (i) => reports.features[i], noun: reports.noun },
      ...placed(area, stratum),
      places,
      responseRate,
      y: reports.y,
      x: [{ name: auxiliary, values: Float64Array.from(reports.segments, (i) => inSegments[i]) }],
    },
  };
}
