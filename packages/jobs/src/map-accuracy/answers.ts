/** Each estimator's figure for each class and place, with what a reader must be told of it. */
import { isUnmapped } from "@areaframe/base";
import {
  type ClassArea,
  type County,
  countiesOfPlaces,
  joinCounties,
  landOf,
  type MapAccuracyEstimator,
  mapAccuracyEstimators,
  noClass,
  weightedPoints,
} from "@areaframe/core/map-accuracy";
import { type RowSettings, sum } from "@areaframe/core/statistics";
import { namesOf } from "../shared/choose-estimators.ts";
import { placesOf } from "../shared/districts.ts";
import { rowSettings } from "../shared/row-settings.ts";
import { type AssessedMap, slightShare } from "./assess.ts";
import type { EstimateOptions } from "./options.ts";

export interface Answer {
  estimator: MapAccuracyEstimator;
  /** The county, or null for a district and the region. */
  area: string | null;
  /** With `--district`: the county's or the district's own name, or null for the region. */
  district?: string | null;
  figure: ClassArea;
  settings: RowSettings;
  /** Whether each flag applies, if there is an estimate. */
  cautions: Record<string, boolean>;
  /** The flag if there is none. */
  whyUnknown: string;
}

/** The summary and the warnings rest on these two for the region, whichever estimators were asked for. */
export const comparedEstimators: readonly MapAccuracyEstimator[] = ["stratified", "pixel-count"];

function withoutError(area: number, n: number): ClassArea {
  return { estimate: area, variance: Number.NaN, degreesOfFreedom: 0, n };
}

export function designCautions({ unsampled, design }: AssessedMap): Answer["cautions"] {
  return {
    "excludes-unsampled-classes": unsampled.length > 0,
    "collapsed-strata": design.groups.some(({ strata }) => strata.length > 1),
  };
}

/** One estimator's answer for the whole region, by class. */
function inRegion(
  estimator: MapAccuracyEstimator,
  assessed: AssessedMap,
  options: EstimateOptions,
): Answer[] {
  const { classes, sample, design, assessment, mapped, hidden } = assessed;
  const settings = rowSettings(options, design.area);
  const mappedPoints = classes.map(() => 0);
  for (const cell of sample.cells) if (cell.mapped !== noClass) mappedPoints[cell.mapped] += cell.count;
  return classes.map((variable, k) => ({
    estimator,
    area: null,
    district: assessed.districts && null,
    figure:
      mapAccuracyEstimators[estimator].needs === "map"
        ? withoutError(mapped?.[k] ?? Number.NaN, mappedPoints[k])
        : { ...assessment.areas[k], n: weightedPoints(sample) },
    settings: { ...settings, variable },
    cautions: {
      "not-mapped": mapped?.[k] === 0,
      ...designCautions(assessed),
      "may-be-hidden": hidden[k].length > 0,
    },
    whyUnknown: "unsampled-class",
  }));
}

/** A county, or a district. */
interface CountyPlace extends County, Pick<Answer, "area" | "district"> {
  members: readonly number[];
  unmappedShare: number;
  /** The most that a class can cover, where that is known, and the land of which `--statistic mean` gives shares. */
  most?: number;
  size: number;
}

/** Each county, and then each district. */
export function countyPlaces({ counties = [], districts: named, design }: AssessedMap): CountyPlace[] {
  const districts = named?.names.map((_, d) => [...counties.keys()].filter((k) => named.codes[k] === d));
  const names = placesOf(
    counties.map(({ name }) => name),
    named,
  );
  return countiesOfPlaces({ counties, districts }).map((members, i) => {
    const place = joinCounties(counties, members);
    const own = members.map((k) => counties[k]);
    const unmappedShare = sum(own.map(({ unmapped }) => unmapped)) / sum(own.map(({ counted }) => counted));
    const most = landOf(design, place);
    const size = place.mapped && !place.land ? sum(place.mapped) : (most ?? 0);
    return { ...place, area: names[i].area, district: names[i].district, members, unmappedShare, most, size };
  });
}

/** One estimator's answers for the counties and their districts, by class. A class in which no point lies has none. */
function inEachCounty(
  estimator: MapAccuracyEstimator,
  assessed: AssessedMap,
  options: EstimateOptions,
): Map<number, Answer[]> {
  const { classes, counties, sample, mapped, design, assessment, seen, weak } = assessed;
  const { needs, inCounties, isModelled } = mapAccuracyEstimators[estimator];
  if (!counties || needs === "points") return new Map();
  const places = countyPlaces(assessed);
  const districts = places.slice(counties.length).map(({ members }) => members);
  const figures =
    inCounties?.({
      design,
      sample,
      mapped,
      counties,
      districts,
      classes: seen,
      confidence: options.confidence,
    }) ??
    seen.map((k) =>
      places.map(({ mapped, cells }) =>
        withoutError(
          mapped?.[k] ?? Number.NaN,
          sum(cells.map((cell) => (cell.mapped === k ? cell.count : 0))),
        ),
      ),
    );
  const { critical } = rowSettings(options, 1);
  const ofDesign = designCautions(assessed);
  const answersFor = (k: number, own: ClassArea[]): Answer[] =>
    places.map((place, i) => {
      const { n, estimate, unsampledShare = 0 } = own[i];
      const obstacle = Number.isNaN(assessment.areas[k].estimate)
        ? "unsampled-class"
        : place.land && place.size === 0
          ? "no-sampled-land"
          : undefined;
      return {
        estimator,
        area: place.area,
        district: place.district,
        figure: obstacle && needs !== "map" ? withoutError(Number.NaN, n) : own[i],
        settings: {
          critical,
          scale: options.statistic === "mean" ? 1 / place.size : 1,
          variable: classes[k],
        },
        cautions: {
          ...ofDesign,
          "excludes-unmapped-land": place.unmappedShare > slightShare,
          "weak-map": weak.includes(k),
          "no-own-points": Boolean(isModelled) && n === 0,
          "mostly-unsampled": n > 0 && unsampledShare > 0.5,
          "exceeds-land": estimate > (place.most ?? Infinity) * (1 + 1e-9),
        },
        whyUnknown: obstacle ?? "no-own-points",
      };
    });
  return new Map(seen.map((k, c) => [k, answersFor(k, figures[c])]));
}

/** Class by class, and within a class each estimator's counties, its districts and then its region. */
export function answersOf(
  asked: readonly MapAccuracyEstimator[],
  assessed: AssessedMap,
  options: EstimateOptions,
): Answer[] {
  const { classes, assessment } = assessed;
  const byEstimator = namesOf(mapAccuracyEstimators)
    .filter((name) => asked.includes(name) || comparedEstimators.includes(name))
    .map((name) => ({
      counties: asked.includes(name) ? inEachCounty(name, assessed, options) : undefined,
      region: inRegion(name, assessed, options),
    }));
  // Pixels without data are a stratum where points were drawn in them, but no kind of land.
  return [...classes.keys()]
    .filter((k) => !isUnmapped(classes[k]) || assessment.areas[k].estimate !== 0)
    .flatMap((k) => byEstimator.flatMap(({ counties, region }) => [...(counties?.get(k) ?? []), region[k]]));
}
