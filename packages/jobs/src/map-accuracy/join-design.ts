/** The sample's rows as points of a design, and what the design then shows of the labels. */

import { classLabel, countOf, formatNumber, groupBy, listOf, quote, type Warn } from "@areaframe/base";
import { agreesBeyondChance, relativeWeights } from "@areaframe/core/map-accuracy";
import { longitudeLatitude } from "@areaframe/geo/crs";
import { inDegrees } from "@areaframe/geo/points";
import type { DesignPoint } from "../point-design/design.ts";
import { type Joined, joinLabels } from "../point-design/join-labels.ts";
import type { NamedDesign } from "../point-design/read-design.ts";
import { roundingOf } from "../shared/point-identity.ts";
import type { Point } from "./gather-points.ts";
import type { SampleFile } from "./label-rows.ts";
import type { DesignUsed } from "./results.ts";

export interface Drawn {
  design: NamedDesign;
  /** For each file. */
  joinedBy: Joined["by"][];
  /** Whether the rows' map classes are the design's, and not those of --raster or --map. */
  isOwnMap: boolean;
  /** The group that the draw made of a class, or else that class. */
  groupOf(name: string): string;
}

/** A sheet that was not blind still has the strata, which show another draw even where it has no places. */
function checkStrataColumn(
  { table, rows }: SampleFile,
  points: readonly DesignPoint[],
  design: NamedDesign,
): void {
  const column = table.columnNames.find((name) => /^(pl_)?stratum$/i.test(name));
  if (column === undefined) return;
  const { names, codes } = table.optionalLabels(column);
  const strata = new Set(design.strata.map(({ stratum }) => stratum));
  const odd = rows.findIndex(
    ({ row }, i) => strata.has(names[codes[row]]) && names[codes[row]] !== points[i].stratum,
  );
  if (odd < 0) return;
  const { id, stratum } = points[odd];
  throw table.error(
    rows[odd].row,
    column,
    `is not the stratum of point ${id} in ${design.name}, ${quote(stratum)}. If the labels are of another draw, give the design that was saved with them.`,
  );
}

async function joinFile(
  file: SampleFile,
  design: NamedDesign,
  warn: Warn,
): Promise<{ file: SampleFile; by: Joined["by"] }> {
  const { table, rows, idColumn, crs = longitudeLatitude } = file;
  const [x, y] = [rows.map((row) => row.x), rows.map((row) => row.y)];
  const rounding = roundingOf(x, y, crs.geographic);
  const degrees = await inDegrees({ x, y, crs }, warn);
  const places = rows.map(({ row, id }, i) => ({
    row,
    id,
    lon: degrees.x[i],
    lat: degrees.y[i],
    rounding: rounding[i],
  }));
  const { points, by } = joinLabels(design, { table, rows: places, idColumn }, warn);
  checkStrataColumn(file, points, design);
  const joined = rows.map((row, i) => {
    const { id, lon, lat, stratum, mapClass, weight } = points[i];
    return { ...row, id: String(id), x: lon, y: lat, stratum, map: row.map ?? mapClass, weight };
  });
  return { file: { ...file, rows: joined, crs: longitudeLatitude }, by };
}

export async function joinToDesign(
  files: readonly SampleFile[],
  design: NamedDesign,
  warn: Warn,
): Promise<{ files: SampleFile[]; joinedBy: Drawn["joinedBy"] }> {
  const joined = [];
  for (const file of files) joined.push(await joinFile(file, design, warn));
  return { files: joined.map(({ file }) => file), joinedBy: joined.map(({ by }) => by) };
}

/** Ids run from 1 in every draw, so without places only the labels themselves can show that they are of another. */
export function warnOfUnrelatedLabels(
  points: readonly Point[],
  { design, joinedBy }: Drawn,
  files: readonly SampleFile[],
  warn: Warn,
): void {
  for (const file of files.filter((_, i) => joinedBy[i] === "id alone")) {
    const own = points.filter((point) => point.file === file);
    if (agreesBeyondChance(own.map(({ first, parts }) => [first.map as string, parts[0][0]])) !== false)
      continue;
    warn(
      "sample-not-from-frame",
      `The labels of ${file.table.name} agree with the map no more than chance would have it. The file has no coordinates, so nothing else shows that it is of ${design.name}. If it is of another draw, or was renumbered, every figure is wrong: give it with its coordinates.`,
    );
  }
}

/** Counts and names the drawn points that have no label, by stratum. */
export function describeDesign(
  { design, joinedBy }: Drawn,
  labelled: readonly Point[],
  warn: Warn,
): DesignUsed {
  const { name, seed, rounds, points, sha256 } = design;
  const known = new Set(labelled.map((point) => point.name));
  const unlabelled = Array.from(
    groupBy(points, ({ stratum }) => stratum),
    ([stratum, own]) => ({
      stratum,
      drawn: own.length,
      points: own.map(({ id }) => String(id)).filter((id) => !known.has(id)),
    }),
  )
    .filter((own) => own.points.length > 0)
    .sort((a, b) => b.points.length - a.points.length);
  if (unlabelled.length) {
    const each = unlabelled
      .slice(0, 8)
      .map(
        (own) =>
          `${formatNumber(own.points.length, 9)} of ${formatNumber(own.drawn, 9)} in stratum ${quote(own.stratum)} (${listOf(own.points.map(Number))})`,
      );
    const rest =
      unlabelled.length > each.length
        ? `; and more in ${countOf(unlabelled.length - each.length, "stratum", "strata")}`
        : "";
    const others = rounds.length > 1 ? " Give the labels of every round." : "";
    warn(
      "points-unlabelled",
      `${countOf(points.length - known.size, "point")} of ${name} ${points.length - known.size > 1 ? "have" : "has"} no label: ${each.join("; ")}${rest}. The others stand for their strata, which is biased if such points differ from them.${others}`,
    );
  }
  const by = joinedBy.includes("place") ? "place" : "id";
  return {
    seed,
    sha256: sha256 || null,
    rounds: rounds.length,
    points: points.length,
    joinedBy: by,
    unlabelled,
  };
}

const bufferNames = /buffer|border|\bedge|margin|tampon|borde/i;
/** A class of which so many points are all wrong, and that no other point finds, may be no kind of land in the labels. */
export const enoughPoints = 10;

/** The map classes that are only strata, as a buffer round a class is: no label ever names them. */
export function classlessStrata(
  points: readonly Point[],
  classNames: ReadonlyMap<string, string>,
  warn: Warn,
): string[] {
  const labels = new Set(points.flatMap(({ parts }) => parts.flat()));
  const classless = Array.from(groupBy(points, ({ first }) => first.map as string))
    .filter(
      ([name, own]) =>
        !labels.has(name) && (own.length >= enoughPoints || bufferNames.test(classNames.get(name) ?? name)),
    )
    .map(([name]) => name);
  if (classless.length)
    warn(
      "stratum-not-a-class",
      `No label names ${listOf(classless.map((name) => classLabel(name, classNames.get(name))))}, so ${classless.length > 1 ? "each" : "it"} was taken for a stratum that is no class, as a buffer is. The areas hold, but the accuracies need the map's class at every point: give the map as --raster. If the labels have another name for it, say so with --labels.`,
    );
  return classless;
}

/** What each point counts for in its stratum, by the design's weights. */
export function countsOf(points: readonly Point[]): Map<Point, number> {
  return new Map(
    [...groupBy(points, ({ first }) => first.stratum).values()].flatMap((own) =>
      relativeWeights(own.map(({ first }) => first.weight as number)).map((count, i) => [own[i], count]),
    ),
  );
}
