/** `--dates`, `--derive` and `--at-most`, for the region and for each place's own points. */
import { flagsRaised, isRegion, isUnmapped, seriesKey } from "@areaframe/base";
import { type Derived, deriver, type Variable } from "@areaframe/core/derived";
import {
  type Caps,
  type Cell,
  hidingStratum,
  type MapAccuracyEstimator,
  type PointPlace,
  pointDomain,
  pointsIn,
  shareOf,
} from "@areaframe/core/map-accuracy";
import type { JobContext } from "../framework/context.ts";
import type { Definitions } from "../shared/derived/definitions.ts";
import { type DatedSubject, type Figure, figuresOf } from "../shared/derived/figures.ts";
import type { DerivedDetails } from "../shared/derived/results.ts";
import { derivedRows, type Place, transitionRows } from "../shared/derived/rows.ts";
import { countyPlaces, designCautions } from "./answers.ts";
import { type AssessedMap, slightShare } from "./assess.ts";
import { withAssumedLimits } from "./at-most.ts";
import type { EstimateOptions } from "./options.ts";
import type { MapAccuracyRow } from "./results.ts";

type PlaceOfPoints = Place & { points: PointPlace };

/** The region's cells, and then each county's. A variable has a value for every one. */
function allCells({ sample, counties = [] }: AssessedMap): Cell[] {
  return [sample, ...counties].flatMap(({ cells }) => cells);
}

function subjectsOf(
  assessed: AssessedMap,
  cells: readonly Cell[],
  { dates }: EstimateOptions,
): DatedSubject[] {
  const { classes, classNames } = assessed;
  const kinds = [...classes.keys()].filter((k) => !isUnmapped(classes[k]));
  const partitions = (dates ?? [""]).map(() => ({ size: kinds.length }));
  return kinds.map((k) => ({
    name: classes[k],
    alias: classNames.get(classes[k]),
    variables: partitions.map(
      (partition, d): Variable => ({
        kind: "variable",
        item: classes[k],
        scale: "share",
        partition,
        values: () =>
          Float64Array.from(cells, ({ labels, dated }) => shareOf({ labels: dated?.[d] ?? labels }, k)),
      }),
    ),
  }));
}

/** The region by the stratified estimator. With `direct`, also the counties, the districts and the region by that. */
function placesOf(
  assessed: AssessedMap,
  cells: readonly Cell[],
  hasDirect: boolean,
  { statistic, confidence, interval }: EstimateOptions,
  caps?: Caps,
): PlaceOfPoints[] {
  const { sample, design, classes, assessment, counties = [] } = assessed;
  const unknown = new Set(classes.filter((_, k) => Number.isNaN(assessment.areas[k].estimate)));
  let next = 0;
  const [ofRegion, ...ofCounties] = [sample, ...counties].map((own) => own.cells.map(() => next++));
  const placeOf = (
    name: Pick<Place, "area" | "district" | "estimator">,
    extent: Pick<PointPlace, "units" | "land" | "extent" | "isRegion" | "scale">,
    cautions: Record<string, boolean> = {},
  ): PlaceOfPoints => {
    const points = { ...extent, design, cells, confidence };
    const { units } = points;
    const n = Math.round(
      pointsIn(
        design,
        Array.from(units, (unit) => cells[unit]),
      ),
    );
    const { estimate, errorOf } = pointDomain(points, caps);
    const flagsOf = ({ estimate: value, terms }: Derived): string[] => {
      if (Number.isNaN(value))
        return [
          n === 0 ? "no-own-points" : points.scale === Infinity ? "no-sampled-land" : "unsampled-class",
        ];
      const mayHide =
        points.isRegion && interval === "robust" && hidingStratum(points, terms, value) !== undefined;
      return flagsRaised({ ...designCautions(assessed), ...cautions, "may-be-hidden": mayHide });
    };
    const domain: Place["domain"] = {
      estimate: (values, variable) =>
        n === 0 || unknown.has(variable.item) ? Number.NaN : estimate(values, variable),
      errorOf,
    };
    return { ...name, n, units, domain, flagsOf, points };
  };
  const region = (estimator: MapAccuracyEstimator): PlaceOfPoints =>
    placeOf(
      { estimator, area: null, district: assessed.districts && null },
      {
        units: Int32Array.from(ofRegion),
        land: sample.areas,
        extent: design.area,
        isRegion: true,
        scale: statistic === "mean" ? 1 / design.area : 1,
      },
    );
  if (!hasDirect) return [region("stratified")];
  const parts = countyPlaces(assessed).map(({ area, district, members, land, most, size, unmappedShare }) =>
    placeOf(
      { estimator: "direct", area, district },
      {
        units: Int32Array.from(members.flatMap((county) => ofCounties[county])),
        land: land ?? sample.areas.map((own) => Math.min(own, most ?? Infinity)),
        extent: most ?? design.area,
        isRegion: false,
        scale: statistic === "mean" ? 1 / size : 1,
      },
      { "excludes-unmapped-land": unmappedShare > slightShare },
    ),
  );
  return [region("stratified"), ...parts, region("direct")];
}

export interface Derivation {
  rows: MapAccuracyRow[];
  details: DerivedDetails;
  /** The estimator to lead with for these rows. */
  recommended: MapAccuracyEstimator;
  /** The stratum on which a limit of a region's row rests, if it is flagged `may-be-hidden`. */
  hidingStratumOf(row: MapAccuracyRow): number | undefined;
  /** Any rows of the result, with the limits that `--at-most` gives them. */
  withCaps(rows: MapAccuracyRow[]): MapAccuracyRow[];
}

export function deriveFigures(
  assessed: AssessedMap,
  { definitions, caps, estimators }: { definitions: Definitions; caps: Caps; estimators: readonly string[] },
  options: EstimateOptions,
  context: JobContext,
): Derivation {
  const { classNames, counties } = assessed;
  const cells = allCells(assessed);
  const subjects = subjectsOf(assessed, cells, options);
  const { figures: all, derived } = figuresOf(subjects, definitions, options.dates);
  // The rest of a pixel only mirrors its item.
  const figures = all.filter(({ variable }) => !options.continuous || variable !== subjects[1].name);
  const hasDirect = counties !== undefined && estimators.some((name) => name !== "stratified");
  const recommended = hasDirect ? "direct" : "stratified";
  const places = figures.length ? placesOf(assessed, cells, hasDirect, options) : [];
  const leading = places.filter(
    ({ estimator, area, district }) => estimator === recommended && (area !== null || district == null),
  );
  const hasTransitions = options.dates && !options.continuous;
  const ofClasses = options.dates ? [] : subjects.filter(({ name }) => caps.has(name));
  return {
    rows: derivedRows(figures, places, options, context).map((row) => ({
      ...row,
      ...(classNames.size > 0 && { className: classNames.get(row.variable) ?? null }),
    })),
    details: {
      ...(derived && { derived }),
      ...(hasTransitions && { transitions: transitionRows(subjects, leading, options, context) }),
    },
    recommended,
    hidingStratumOf(row) {
      const figure = figures.find((own) => seriesKey(own) === seriesKey(row));
      if (!figure || !row.flags.includes("may-be-hidden")) return undefined;
      const [{ domain, points }] = places;
      const { terms, estimate } = deriver(figure.formula, options.confidence)(domain);
      return hidingStratum(points, terms, estimate);
    },
    withCaps(rows) {
      if (caps.size === 0) return rows;
      const capped = [
        ...ofClasses.map(({ name, variables }): Figure => ({ variable: name, formula: variables[0] })),
        ...figures,
      ];
      // Every estimator that uses points gives the region the stratified figure.
      const keyOf = (row: MapAccuracyRow): string =>
        JSON.stringify([seriesKey(row), isRegion(row) || [row.estimator, row.area, row.district]]);
      const assumed = derivedRows(
        capped,
        placesOf(assessed, cells, hasDirect, options, caps),
        options,
        context,
      );
      const byKey = new Map(assumed.map((row) => [keyOf(row), row]));
      return rows.map((row) => withAssumedLimits(row, byKey.get(keyOf(row)) ?? row));
    },
  };
}
