/** Makes the rows' labels, map classes and strata those that are to be reported. */

import { isUnmapped, listOf, quote, type Warn } from "@areaframe/base";
import { identifierKey } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import { classesNamed } from "../land/classes.ts";
import type { Inputs } from "./inputs.ts";
import { rowsIn, type SampleFile, withFields } from "./label-rows.ts";
import {
  type Known,
  labelsIn,
  type Merging,
  mapClassesIn,
  parseLabels,
  relabelled,
  respelt,
  withKnownLabels,
} from "./labels.ts";
import { mergeClasses, mergingOf } from "./merge-classes.ts";
import type { EstimateOptions } from "./options.ts";
import { nameOfFiles } from "./read-rows.ts";

export interface Matched {
  inputs: Inputs;
  /** Whether a map is set beside the labels. If not, it only gives the strata, and no row has a map class. */
  judgesMap: boolean;
  /** The class that `--classes` names first. */
  asked?: string;
}

function matchStrata(
  { sources, drawn, files: given, strata, mapped, classNames }: Inputs,
  options: EstimateOptions,
  warn: Warn,
): SampleFile[] {
  const withMap = options.map && mapped ? respelt(given, "map", { ...mapped, classNames }, warn) : given;
  const ofStrata = { ...strata, classNames: sources.strataAreClasses ? classNames : strata.classNames };
  const files = options.stratum ? respelt(withMap, "stratum", ofStrata, warn) : withMap;
  // A share of 0 or 1 is no class of the draw.
  if (drawn && (drawn.isOwnMap || !options.continuous))
    return withFields(files, ({ map }) => ({ map: map && drawn.groupOf(map) }));
  if (!sources.strataAreClasses) return files;
  if (options.stratum && rowsIn(files).some(({ astray, map, stratum }) => !astray && map !== stratum))
    throw usageError(
      "stratum",
      `names strata that are not the classes of ${strata.file}. Give their areas as --frame, or their map as --strata-raster in place of --stratum.`,
    );
  return withFields(files, ({ map }) => ({ stratum: map }));
}

/** The labels of several dates are of no one map, and labels that are shares need a map of shares. */
function judgesMap({ files, sources, drawn }: Inputs, options: EstimateOptions): boolean {
  const { dates, continuous, map, raster, design } = options;
  if (dates || (!map && raster === undefined && design === undefined)) return false;
  if (!continuous) return true;
  const values = rowsIn(files).flatMap((row) => (row.astray ? [] : (row.map ?? [])));
  const odd = values.find((value) => !isUnmapped(value) && !(Number(value) >= 0 && Number(value) <= 1));
  if (odd === undefined || sources.strataAreClasses || drawn?.isOwnMap) return odd === undefined;
  throw usageError(
    "continuous",
    `needs a map of shares from 0 to 1, but --${map ? "map" : "raster"} gives ${quote(odd)}. Divide percentages by 100, or leave the map out for the area alone.`,
  );
}

function withoutMap(inputs: Inputs, { legend }: EstimateOptions): Inputs {
  const classNames = legend === undefined ? new Map<string, string>() : inputs.classNames;
  return {
    ...inputs,
    files: withFields(inputs.files, () => ({ map: undefined })),
    sources: { ...inputs.sources, strataAreClasses: false },
    mapped: undefined,
    classNames,
  };
}

/** The map's classes. Without a map they are the legend's, and the labels in the first of their spellings. */
function knownClasses({ files, mapped, classNames }: Inputs, hasMap: boolean): Known {
  if (mapped) return { ...mapped, classNames };
  const file = nameOfFiles(files);
  if (hasMap) return { file, classNames, names: [...new Set(mapClassesIn(files))] };
  const labels = new Set(labelsIn(files));
  const names = [
    ...classNames.keys(),
    ...[...labels].filter((label) => classesNamed(label, classNames).length === 0),
  ];
  return {
    file,
    classNames,
    names: [...new Map(names.reverse().map((name) => [identifierKey(name), name])).values()],
  };
}

/** `--labels B=A` leaves the map's class B with no label, so that all of it counts as wrong. */
function warnOfOneSidedMerge(
  meanings: ReadonlyMap<string, string>,
  known: Known,
  { files }: Inputs,
  { classOf }: Merging,
  warn: Warn,
): void {
  const codes = new Map(known.names.map((name) => [name, name]));
  const codeOf = (name: string): string | undefined =>
    [codes, known.classNames].flatMap((legend) => classesNamed(name, legend)).find((code) => codes.has(code));
  const rows = rowsIn(files);
  const [labelled, onMap] = (["label", "map"] as const).map(
    (key) => new Set(rows.map((row) => row[key] && classOf(row[key]))),
  );
  const merged = Array.from(meanings, ([label, meant]) => ({
    from: codeOf(label),
    to: codeOf(meant) ?? meant,
  })).filter(({ from }) => from !== undefined && onMap.has(classOf(from)) && !labelled.has(classOf(from)));
  if (merged.length === 0) return;
  const groups = [...new Set(merged.map(({ to }) => to))].map((to) => {
    const members = merged.flatMap((own) => (own.to === to ? (own.from ?? []) : []));
    return `${to}=${[to, ...members].join("+")}`;
  });
  warn(
    "labels-merge-classes",
    `--labels changes the labels alone, so every point that the map calls ${listOf(merged.flatMap(({ from }) => from ?? []))} counts as wrong. To merge the map's classes too, give --classes '${groups.join(",")}' instead.`,
  );
}

export function matchClasses(given: Inputs, options: EstimateOptions, warn: Warn): Matched {
  const read = { ...given, files: matchStrata(given, options, warn) };
  const hasMap = judgesMap(read, options);
  const inputs = hasMap ? read : withoutMap(read, options);
  if (options.continuous) {
    const sources = { ...inputs.sources, strataAreClasses: false };
    return { inputs: { ...inputs, sources, mapped: undefined, classNames: new Map() }, judgesMap: hasMap };
  }
  const meanings = parseLabels(options.labels);
  const merging = mergingOf(inputs, options.classes, meanings.values(), hasMap);
  const known = knownClasses(inputs, hasMap);
  const { drawn } = inputs;
  const files = withKnownLabels(inputs.files, { ...known, merging }, meanings, warn);
  const labelled = { ...inputs, files: drawn && hasMap ? relabelled(files, drawn.groupOf) : files };
  warnOfOneSidedMerge(meanings, known, labelled, merging, warn);
  return { inputs: mergeClasses(labelled, merging, warn), judgesMap: hasMap, asked: merging.first };
}
