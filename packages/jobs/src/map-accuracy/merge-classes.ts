/** `--classes`: the map's classes and the labels, merged alike into the classes to report. The strata stay as drawn. */

import { distinct, groupBy, isUnmapped, listOf, quote, type Warn } from "@areaframe/base";
import { identifierKey } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import { type ClassChoice, classesNamed, namesClass, parseClasses } from "../land/classes.ts";
import type { Inputs } from "./inputs.ts";
import { withFields } from "./label-rows.ts";
import { labelsIn, type Merging, mapClassesIn, relabelled } from "./labels.ts";
import type { EstimateOptions } from "./options.ts";
import { grouped } from "./read-frame.ts";

function namesIn({ files, mapped }: Inputs): string[] {
  const names = new Set([...(mapped?.names ?? []), ...mapClassesIn(files), ...labelsIn(files)]);
  return [...names].filter((name) => !isUnmapped(name));
}

/** The classes, on the design's map or in the labels, of each group that the draw made. */
function drawnGroupsOf(inputs: Inputs): Map<string, string[]> {
  if (!inputs.drawn) return new Map();
  const { design, groupOf } = inputs.drawn;
  const names = new Set([...design.mapped.map((own) => own.class), ...namesIn(inputs)]);
  return groupBy(
    [...names].filter((name) => groupOf(name) !== name),
    groupOf,
  );
}

/** A legend's name that several classes share is a group of them too. */
const isGroup = (choice: ClassChoice): boolean => choice.isGroup || choice.values.length > 1;

export function mergingOf(
  inputs: Inputs,
  classes: EstimateOptions["classes"],
  meant: Iterable<string>,
  hasMap: boolean,
): Merging {
  if (!classes) return { groups: new Map(), classOf: (name) => name };
  // A class that is text is its own name, unless it is only the name of a class in the legend.
  const texts = [...namesIn(inputs), ...meant].filter(
    (name) => !/^-?\d+$/.test(name) && classesNamed(name, inputs.classNames).length === 0,
  );
  const legend = new Map([...texts.map((name) => [name, name] as const), ...inputs.classNames]);
  const choices = parseClasses(classes, legend, {
    remedy: "Give its code, or a table of codes and names with --legend.",
  }).map((choice) => ({ ...choice, isGroup: isGroup(choice) }));
  const groups = new Map(choices.filter(isGroup).map(({ name }) => [name, name]));
  const rest = choices.find(({ takesRest }) => takesRest);
  const drawnGroups = hasMap ? drawnGroupsOf(inputs) : new Map<string, string[]>();
  const known = new Map<string, string>();
  const choiceOf = (name: string): ClassChoice | undefined => {
    const own = choices.filter(
      (choice) => namesClass(choice, name) || namesClass(choice, identifierKey(name)),
    );
    if (own.length < 2) return own[0];
    throw usageError(
      "classes",
      `puts ${quote(name)} in ${listOf(own.map((choice) => choice.name))}. Keep it in one.`,
    );
  };
  const placeOf = (name: string, own = choiceOf(name)): string => {
    if (own) return own.isGroup ? own.name : name;
    return classesNamed(name, groups)[0] ?? (rest?.isGroup && !isUnmapped(name) ? rest.name : name);
  };
  /** A group of the draw goes where its classes do, if any of them is named. */
  const find = (name: string): string => {
    const members = drawnGroups.get(name) ?? [];
    if (!members.some((member) => choiceOf(member)?.isGroup)) return placeOf(name);
    const places = distinct(members, (member) => placeOf(member, choiceOf(member) ?? choiceOf(name)));
    if (places.length === 1) return places[0];
    throw usageError(
      "classes",
      `parts ${quote(name)}, which the draw made one class of ${listOf(members)}. Keep those together.`,
    );
  };
  const classOf = (name: string): string => {
    if (!known.has(name)) known.set(name, find(name));
    return known.get(name) as string;
  };
  const [head] = choices;
  return { groups, classOf, first: head.isGroup ? head.name : head.values[0] };
}

/** The inputs with the rows' classes and the map's areas merged. */
export function mergeClasses(inputs: Inputs, { classOf, groups }: Merging, warn: Warn): Inputs {
  const { files, mapped, sources } = inputs;
  if (groups.size === 0) return inputs;
  const found = new Set(namesIn(inputs).map(classOf));
  const absent = [...groups.keys()].filter((name) => !found.has(name));
  if (absent.length)
    warn(
      "class-absent",
      `Neither the map nor any label has a class of ${listOf(absent)}, which --classes names. Check its codes.`,
    );
  return {
    ...inputs,
    files: withFields(relabelled(files, classOf), ({ map }) => ({ map: map && classOf(map) })),
    sources: { ...sources, strataAreClasses: false },
    mapped: mapped && grouped(mapped, classOf),
    classNames: new Map(
      [...inputs.classNames].filter(([code]) => classOf(code) === code && !groups.has(code)),
    ),
  };
}
