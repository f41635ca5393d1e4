/** The few reports that most move each estimate. A slip in one of them costs most, and need not look like an outlier. */
import { reportEffects } from "@areaframe/core/small-area";
import { loadedFits } from "../small-area/change/surveys.ts";
import type { AcreageOptions } from "./options.ts";
import type { Scene } from "./read-land.ts";
import type { InfluentialReport } from "./results.ts";
import type { CropSurvey } from "./surveys.ts";

const mostListed = 5;

/** `counted` are the surveys as they were read, and `drawn` as they were estimated. */
export function influentialReports(
  { segments, reports, frame }: Scene,
  counted: CropSurvey[],
  drawn: CropSurvey[],
  { segmentId }: AcreageOptions,
): InfluentialReport[] {
  const nameOf = (i: number): string =>
    frame || segmentId !== undefined
      ? segments.ids.names[reports.segments[i]]
      : `${reports.noun} ${reports.features[i]}`;
  return drawn.flatMap((survey, j) =>
    loadedFits(survey).flatMap(({ variable, fits }) => {
      const { area, x } = counted[j].sample;
      const effects = reportEffects(fits.table);
      return [...effects.keys()]
        .filter((i) => Math.abs(effects[i]) > 0)
        .sort((a, b) => Math.abs(effects[b]) - Math.abs(effects[a]))
        .slice(0, mostListed)
        .map((i) => ({
          variable,
          segment: nameOf(i),
          area: area.names[area.codes[i]],
          mapped: x[0].values[i],
          effect: effects[i],
        }));
    }),
  );
}
