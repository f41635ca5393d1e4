import { AreaframeError, type Warn } from "@areaframe/base";
import type { KnownGroups } from "@areaframe/core/stratified";
import type { Table } from "@areaframe/tables";
import { checkRepeats, requireComplete, sizesIn, sumsBy } from "../shared/frame-rows.ts";
import { strataOf } from "../shared/strata.ts";
import { subtotalsWithin, warnOfSubtotalRows } from "../shared/subtotals.ts";
import { matchStrata, postStrataNamed } from "./match-strata.ts";

export interface PostStrata extends KnownGroups {
  /** The name of the table that gave the sizes. */
  file: string;
  names: string[];
}

export function readPostStrata(sample: Table, column: string, frame: Table, warn: Warn): PostStrata {
  const file = frame.name;
  requireComplete(frame, [column], ["size"]);
  const listed = strataOf(frame, column);
  const parts = sizesIn(frame, "size");
  checkRepeats(frame, listed, ["size"], "post-stratum", warn);
  warnOfSubtotalRows(frame, subtotalsWithin(listed, parts), warn);
  const known = { file, names: listed.names, sizes: sumsBy(listed, parts) };
  const sampled = strataOf(sample, column);
  const { at, names } = matchStrata(sampled, known, warn, postStrataNamed);
  const sizes = at.map((k) => known.sizes[k]);
  const empty = names.filter((_, g) => sizes[g] === 0);
  if (empty.length) {
    const message = `${file} gives ${postStrataNamed(empty)} a size of 0, but ${sample.name} has rows there. Correct the size.`;
    throw new AreaframeError("input", message, { file, value: empty[0] });
  }
  return { file, names, codes: sampled.codes, sizes };
}
