import { AreaframeError } from "@areaframe/base";
import type { KnownGroups } from "@areaframe/core/stratified";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { checkRepeats, requireComplete, sizesIn, sumsBy } from "../shared/frame-rows.ts";
import { strataOf } from "../shared/strata.ts";
import { subtotalsWithin, warnOfSubtotalRows } from "../shared/subtotals.ts";
import { matchStrata, postStrataNamed } from "./match-strata.ts";

export interface PostStrata extends KnownGroups {
  /** The name of the table that gave the sizes. */
  file: string;
  names: string[];
}

export async function readPostStrata(
  sample: Table,
  column: string,
  context: JobContext,
): Promise<PostStrata> {
  const frame = await context.table("postFrame");
  const file = frame.name;
  requireComplete(frame, [column], ["size"]);
  const listed = strataOf(frame, column);
  const parts = sizesIn(frame, "size");
  checkRepeats(frame, listed, ["size"], "post-stratum", context.warn);
  warnOfSubtotalRows(frame, subtotalsWithin(listed, parts), context.warn);
  const known = { file, names: listed.names, sizes: sumsBy(listed, parts) };
  const sampled = strataOf(sample, column);
  const { at, names } = matchStrata(sampled, known, context.warn, postStrataNamed);
  const sizes = at.map((k) => known.sizes[k]);
  const empty = names.filter((_, g) => sizes[g] === 0);
  if (empty.length) {
    const message = `${file} gives ${postStrataNamed(empty)} a size of 0, but ${sample.name} has rows there. Correct the size.`;
    throw new AreaframeError("input", message, { file, value: empty[0] });
  }
  return { file, names, codes: sampled.codes, sizes };
}
