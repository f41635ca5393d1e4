import { countOf, type Warn } from "@areaframe/base";
import { formStrata, type PsuStratum } from "@areaframe/core/pps";
import { usageError } from "../framework/usage.ts";
import { warnOfFewerStrata } from "./flags.ts";
import type { EvaluateOptions } from "./options.ts";
import type { PpsFrame } from "./read-frame.ts";
import type { PpsDesign } from "./results.ts";

export interface LabelledDesign {
  label: PpsDesign;
  strata: PsuStratum[];
}

export function isSameDesign(a: PpsDesign, b: PpsDesign): boolean {
  return a.psu === b.psu && a.stratifiedBy === b.stratifiedBy && a.stratumCount === b.stratumCount;
}

/** Every kind of PSU with every way to stratify. */
export function designsOf(
  { table, sizes, strataByPsu }: PpsFrame,
  {
    psu: psuColumns,
    stratifyBy,
    stratumCount = [],
  }: Pick<EvaluateOptions, "psu" | "stratifyBy" | "stratumCount">,
  warn: Warn,
): LabelledDesign[] {
  return psuColumns.flatMap((psu, i): LabelledDesign[] => {
    if (!stratifyBy)
      return [
        {
          label: { psu, stratifiedBy: null, stratumCount: strataByPsu[i].length },
          strata: strataByPsu[i],
        },
      ];
    return stratumCount.flatMap((count) =>
      stratifyBy.map((column) => {
        const forming = { psu, count, item: table.numbers(column), sizes };
        const strata = formCheckedStrata(strataByPsu[i], forming, warn);
        return { label: { psu, stratifiedBy: column, stratumCount: strata.length }, strata };
      }),
    );
  });
}

interface Forming {
  /** The PSU column, for messages. */
  psu: string;
  count: number;
  item: Float64Array;
  sizes: Float64Array;
}

/** `formStrata`, with a word where the count cannot be met. */
export function formCheckedStrata(
  majors: PsuStratum[],
  { psu, count, item, sizes }: Forming,
  warn: Warn,
): PsuStratum[] {
  if (count < majors.length) {
    const found = countOf(majors.length, "major stratum", "major strata");
    throw usageError("stratumCount", `is ${count}, but --stratum has ${found}. Ask for at least as many.`);
  }
  const formed = formStrata(majors, count, item, sizes);
  warnOfFewerStrata(psu, count, formed.length, warn);
  return formed;
}
