/** `details.reports`: what a result keeps for the next year. It is a stored format, so fields are only ever added. */
import type { Season } from "@areaframe/core/change";
import { finiteOrNull } from "@areaframe/core/statistics";
import * as z from "zod";
import type { MatchedSurvey } from "./surveys.ts";

const numbers = z.array(z.number());
const placed = { area: z.string(), stratum: z.string() };

const keptVariable = z.object({
  variable: z.string(),
  /** In the order of `segments`: the reports, each auxiliary, and the parts of the error of `total`. */
  y: numbers,
  x: z.array(numbers).min(1),
  parts: numbers,
  /** The region's combined regression total. */
  total: z.number(),
  /** Each auxiliary's total in each of `cells`. */
  xTotals: z.array(numbers),
  /** For each of `areas`, the variance owed to land that was not seen. */
  unseen: z.array(z.number().nullable()),
  /** A total for each of `areas`, and a part for each of `segments` and then of `earlier`. */
  composite: z.object({ totals: z.array(z.number().nullable()), parts: numbers }),
});

export const keptReportsSchema = z
  .object({
    notice: z.string(),
    areas: z.array(z.string()),
    /** `ground` is there if `size` is only the ground over a typical segment's. */
    cells: z.array(z.object({ ...placed, size: z.number(), ground: z.number().optional() })),
    sizesAreApproximate: z.boolean(),
    segments: z.array(z.object({ segment: z.string(), ...placed })),
    /** The segments that have left the sample. Their reports are not kept. */
    earlier: z.array(z.object({ segment: z.string(), stratum: z.string() })),
    variables: z.array(keptVariable).min(1),
  })
  .refine(({ areas, cells, segments, earlier, variables }) =>
    variables.every(
      ({ y, x, parts, xTotals, unseen, composite }) =>
        [y, parts, ...x].every(({ length }) => length === segments.length) &&
        xTotals.length === x.length &&
        xTotals.every(({ length }) => length === cells.length) &&
        [unseen, composite.totals].every(({ length }) => length === areas.length) &&
        composite.parts.length === segments.length + earlier.length,
    ),
  );

export type KeptReports = z.output<typeof keptReportsSchema>;
export type KeptVariable = z.output<typeof keptVariable>;

/** Adding zero turns −0 into the 0 that JSON would make of it. */
const plain = (values: ArrayLike<number>): number[] => Array.from(values, (value) => value + 0);

export function keepReports(
  { survey, ids, ground, sizesAreApproximate }: MatchedSurvey,
  seasons: ReadonlyMap<string, Season>,
): KeptReports {
  const { frame, areas, strata } = survey;
  const placeOf = (cell: number): { area: string; stratum: string } => ({
    area: areas[frame.area[cell]],
    stratum: strata[frame.stratum[cell]],
  });
  const earlier = new Map([...seasons.values()].flatMap(({ composite }) => [...composite.parts]));
  for (const id of ids) earlier.delete(id);
  const ofAreas = (values: Float64Array): (number | null)[] =>
    plain(values.subarray(0, areas.length)).map(finiteOrNull);
  return {
    notice: "Confidential: these are the reports of single segments. Do not publish this file.",
    areas,
    cells: Array.from(frame.size, (size, cell) => ({
      ...placeOf(cell),
      size,
      ...(ground && { ground: ground[cell] }),
    })),
    sizesAreApproximate,
    segments: ids.map((segment, i) => ({ segment, ...placeOf(survey.cell[i]) })),
    earlier: Array.from(earlier, ([segment, { stratum }]) => ({ segment, stratum: strata[stratum] })),
    variables: Array.from(seasons, ([variable, { y, x, parts, total, xTotals, unseen, composite }]) => ({
      variable,
      y: plain(y),
      x: x.map(plain),
      parts: plain(ids.map((id) => parts.get(id)?.part ?? 0)),
      total,
      xTotals: xTotals.map(plain),
      unseen: ofAreas(unseen),
      composite: {
        totals: ofAreas(composite.totals),
        parts: plain([...ids, ...earlier.keys()].map((id) => composite.parts.get(id)?.part ?? 0)),
      },
    })),
  };
}
