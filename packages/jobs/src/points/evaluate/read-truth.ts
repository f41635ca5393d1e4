/** The table of strata by true class and county, from one pass over both maps. */
import { AreaframeError, countOf, formatPercent, isUnmapped, listOf } from "@areaframe/base";
import type { KnownLand } from "@areaframe/core/point-plan";
import { sum } from "@areaframe/core/statistics";
import { uncrossed } from "@areaframe/geo/derived";
import type { JobContext } from "../../framework/context.ts";
import { usageError } from "../../framework/usage.ts";
import { classesNamed } from "../../land/classes.ts";
import { countZones } from "../../land/count.ts";
import { crossMaps } from "../../land/crossed.ts";
import { deriveMap } from "../../land/derived.ts";
import type { LandMap } from "../../land/map.ts";
import { byLayer, ha, sumByClass } from "../../land/table.ts";
import { warnOfOverlaps } from "../../land/zone-warnings.ts";
import { ruleTexts } from "../../point-design/borders.ts";
import { isNumeral, pairsOf } from "../../shared/pairs.ts";
import { united, type Zones } from "../../shared/zones.ts";
import type { LandClass } from "../classes.ts";
import type { Ground } from "../ground.ts";
import type { EvaluatePointsOptions } from "../options.ts";

/** The rules of a derived map are limited. */
const mostClasses = 200;

export interface Truth {
  map: LandMap;
  /** The truth's values that mean each of the map's classes. Its other values are one more class, the last. */
  values: string[][];
}

/** A value of the truth means the same value of the map, unless `--labels` gives it another class. */
export function truthOf(
  map: LandMap,
  classes: readonly LandClass[],
  ground: Ground,
  { labels }: EvaluatePointsOptions,
): Truth {
  if (classes.length > mostClasses)
    throw new AreaframeError(
      "limit",
      `${ground.map.name} has ${countOf(classes.length, "class", "classes")}, and the limit here is ${mostClasses}. Group them with --classes.`,
    );
  const meant = new Map<string, LandClass>();
  for (const [label = "", name] of labels === undefined
    ? []
    : pairsOf(labels, ([own]) => own !== undefined)) {
    const named = [name, ...classesNamed(name, ground.map.legend)];
    const own = classes.find((known) =>
      named.some((text) => known.name === text || known.classes.includes(text)),
    );
    const values = isNumeral(label) ? [String(Number(label))] : classesNamed(label, map.legend);
    if (!own || values.length === 0)
      throw usageError(
        "labels",
        `cannot have ${listOf([`${label}=${name}`])}. Give a value of --truth and one of the map's classes, ${listOf(
          classes.map((known) => known.name),
          20,
        )}.`,
      );
    for (const value of values) meant.set(value, own);
  }
  const values = classes.map((own) => [
    ...own.classes.filter((value) => !meant.has(value)),
    ...[...meant.keys()].filter((value) => meant.get(value) === own),
  ]);
  return { map, values };
}

/** `strata` have the rules, on a layer called "map", of which the first that holds gives a pixel's stratum. */
export async function readKnownLand(
  strata: readonly { rule: string }[],
  { map, areas }: Ground,
  truth: Truth,
  counties: Zones | undefined,
  threads: number | undefined,
  context: JobContext,
): Promise<{ land: KnownLand; unknown: number }> {
  const layers = [
    { name: "map", map },
    { name: "truth", map: truth.map },
  ];
  const ofTruth = [
    ...truth.values.map((own) => (own.length ? `truth in (${own.join(", ")})` : "truth != truth")),
    "truth != nodata",
  ];
  const crossed = crossMaps(
    await deriveMap(context, layers, ruleTexts(strata)),
    await deriveMap(context, layers, ruleTexts(ofTruth.map((rule) => ({ rule })))),
  );
  const { tables, overlaps } = await countZones(context, crossed, {
    layers: { region: counties ?? (areas && united(areas)) },
    tables: { cells: ["region"] },
    threads,
  });
  if (counties) warnOfOverlaps(counties, overlaps.region, "zones", context.warn);
  const by = byLayer(tables.cells, 0, counties?.ids.names.length ?? 1);
  const pieces = [...sumByClass(tables.cells, { by, where: (name) => !isUnmapped(name) })].flatMap(
    ([value, inCounties]) => {
      const [stratum, truly] = uncrossed(Number(value), ofTruth.length).map((place) => place - 1);
      return Array.from(inCounties, ([county, area]) => ({
        stratum,
        truth: truly,
        county: counties ? county : -1,
        area,
      }));
    },
  );
  const known = pieces.filter((piece) => piece.truth >= 0);
  const column = (name: "stratum" | "truth" | "county"): Int32Array =>
    Int32Array.from(known, (piece) => piece[name]);
  return {
    land: {
      stratum: column("stratum"),
      truth: column("truth"),
      county: column("county"),
      area: Float64Array.from(known, ({ area }) => area),
    },
    unknown: sum(pieces.map((piece) => (piece.truth < 0 ? piece.area : 0))),
  };
}

export function checkTruth(
  { land, unknown }: { land: KnownLand; unknown: number },
  { map, values }: Truth,
  { warn }: JobContext,
): void {
  const whole = sum(land.area);
  const other = sum(land.area.filter((_, piece) => land.truth[piece] === values.length));
  if (other >= whole) {
    const message = `${map.name} has none of the map's classes on this land. Check that it covers it, and say what its values mean with --labels, as in 1=4,33=1.`;
    throw new AreaframeError("input", message, { file: map.name, option: "truth" });
  }
  if (unknown > 0.0005 * whole)
    warn(
      "truth-partly-unseen",
      `${ha(unknown)} (${formatPercent(unknown / (whole + unknown))}) of the land is under cloud or off --truth. The trial leaves it out.`,
    );
  if (other > 0.0005 * whole)
    warn(
      "not-mapped",
      `${map.name} has values that are no class of the map on ${ha(other)} (${formatPercent(other / whole)}). They count as one more class, which has no row. If they mean the map's classes, say so with --labels.`,
    );
}
