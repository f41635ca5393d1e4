/** `draw stratified --previous`. */
import type { Warn } from "@areaframe/base";
import { rotate } from "@areaframe/core/sampling";
import { Random, sum } from "@areaframe/core/statistics";
import type { Cell, Table } from "@areaframe/tables";
import { newColumnName } from "../shared/new-column.ts";
import type { PreviousSample } from "./read-previous.ts";
import type { DrawDetails } from "./results.ts";
import type { Sampling } from "./sampling.ts";

/** The frame's rows that were drawn, with what the sheet adds to each beside its weight. */
export interface Drawn {
  drawn: Int32Array;
  columnsOf(row: number): Record<string, Cell>;
  rotation?: DrawDetails["rotation"];
}

/** A rotated sample is not marked as balanced, since its kept and new parts are not spread as one. */
export function rotated(
  frame: Table,
  { members, sampleSizes, selection }: Sampling,
  previous: PreviousSample,
  { keep, seed }: { keep: number; seed: number },
  warn: Warn,
): Drawn {
  const { since } = previous;
  const round = previous.round + 1;
  const places = selection.kind === "balanced" ? selection.places : undefined;
  // Each round has its own stream, so that one seed may serve every year.
  const drawn = rotate({ members, sampleSizes, since, round, keep, places }, new Random(seed, round));
  const names = ["round", "rotation", "since"].map((usual) => newColumnName(frame, usual, warn));
  const kept = drawn.filter((row) => since[row] > 0).length;
  return {
    drawn,
    columnsOf: (row) => ({
      [names[0]]: round,
      [names[1]]: since[row] ? "kept" : "new",
      [names[2]]: since[row] || round,
    }),
    rotation: { round, kept, added: drawn.length - kept, dropped: sum(previous.sampleSizes) - kept },
  };
}
