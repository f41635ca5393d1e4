import { isUnmapped } from "@areaframe/base";
import { errorMatrix, rangeOfArea, rangeOfOverallAccuracy } from "@areaframe/core/map-accuracy";
import { finiteOrNull } from "@areaframe/core/statistics";
import { describeAccuracies } from "./accuracies.ts";
import type { AssessedMap } from "./assess.ts";
import type { EstimateOptions } from "./options.ts";
import type { Agreement, MapAccuracyDetails, PointUsed } from "./results.ts";
import { shares } from "./summary.ts";

function agreementOf(
  { agreement, sample, design, classes, seen, judgesMap }: AssessedMap,
  { statistic }: EstimateOptions,
): Agreement | undefined {
  const scale = statistic === "mean" ? 1 / design.area : 1;
  const areaOf = (k: number): Agreement["areas"][number] => {
    const { lowest, highest } = rangeOfArea(sample, design, k);
    return { class: classes[k], lowest: lowest * scale, highest: highest * scale };
  };
  return (
    agreement && {
      ...agreement,
      overallAccuracy: judgesMap ? rangeOfOverallAccuracy(sample, design) : { lowest: null, highest: null },
      areas: seen.filter((k) => !isUnmapped(classes[k])).map(areaOf),
    }
  );
}

function pointsUsed(
  { points, classes, strata, design, counties }: AssessedMap,
  { dates }: EstimateOptions,
): PointUsed[] {
  return points.flatMap(
    ({ name, county = -1, cell: { stratum, mapped, mappedShares, labels, dated = [labels], count } }) =>
      dated.flatMap((own, d) =>
        own.map(({ reference, share }) => ({
          point: name,
          stratum: strata[stratum],
          weight: design.weights[stratum] * count,
          mapClass: mappedShares ? String(mappedShares[0]) : (classes[mapped] ?? null),
          ...(dates && { date: dates[d] }),
          label: classes[reference],
          share,
          ...(counties && { area: counties[county]?.name ?? null }),
        })),
      ),
  );
}

export function detailsOf(assessed: AssessedMap, options: EstimateOptions): MapAccuracyDetails {
  const {
    classes,
    strata,
    sample,
    design,
    assessment,
    unit,
    unsampled,
    unmapped,
    outlines,
    leftOut,
    judgesMap,
  } = assessed;
  const { counts, proportions } = judgesMap ? errorMatrix(sample) : { counts: [], proportions: [] };
  const obstacle = !judgesMap
    ? "no-map"
    : assessed.drawn?.classless.length
      ? "stratum-not-a-class"
      : undefined;
  const judged = judgesMap ? classes : [];
  const agreement = agreementOf(assessed, options);
  const pointsToHalve = assessed.hidden.flatMap((needed, k) =>
    needed.map(({ stratum, more }) => ({ class: classes[k], stratum: strata[stratum], morePoints: more })),
  );
  return {
    unit: options.statistic === "mean" ? shares : unit,
    regionArea: design.area,
    excludedAreas: [...unsampled, ...unmapped],
    errorMatrix: { classes: judged, counts, proportions: proportions.map((row) => row.map(finiteOrNull)) },
    ...describeAccuracies(assessment, judged, options, obstacle),
    ...(!sample.strataAreClasses && {
      strata: strata.map((stratum, h) => ({
        stratum,
        size: sample.areas[h],
        n: sample.points[h],
        weight: design.weights[h],
      })),
    }),
    ...(agreement && { agreement }),
    ...(pointsToHalve.length > 0 && !options.dates && { pointsToHalve }),
    ...(leftOut.length > 0 && { pointsLeftOut: leftOut }),
    points: pointsUsed(assessed, options),
    ...(assessed.drawn && { design: assessed.drawn.used }),
    ...(outlines && { outlines }),
  };
}
