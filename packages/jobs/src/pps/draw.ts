import type { Warn } from "@areaframe/base";
import {
  drawPsu,
  drawSegments,
  type PlannedStratum,
  type PsuPart,
  planStrata,
  weightOf,
} from "@areaframe/core/pps";
import { Random } from "@areaframe/core/statistics";
import type { Cell, Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { newColumnName } from "../shared/new-column.ts";
import { formCheckedStrata } from "./designs.ts";
import { warnOfDepartures } from "./flags.ts";
import { type DrawOptions, probabilityColumn, substratumColumn } from "./options.ts";
import { type PpsFrame, readFrame } from "./read-frame.ts";
import type { AddedColumns, DrawnStratum, DrawPpsDetails } from "./results.ts";
import { summarizeDraw } from "./summary.ts";

/** A stratum whose `psus` hold the drawn one alone, and the frame's rows that were taken in it. */
interface Selection extends PlannedStratum {
  taken: { row: number; part: PsuPart }[];
}

export async function run(
  options: DrawOptions,
  context: JobContext,
): Promise<Outcome<Record<string, Cell>, DrawPpsDetails>> {
  const frame = await readFrame(options, context);
  const planned = planDesign(frame, options, context.warn);
  const seed = context.seed();
  const drawn = select(planned, new Random(seed));
  warnOfDepartures(drawn, options.psu, options.substratifyBy ?? null, context.warn);
  const added = nameColumns(frame.table, options, context.warn);
  const rows = drawn.flatMap((stratum) => rowsOf(stratum, frame.table, added, options.rate));
  const details = {
    stratumColumn: (added.stratum ?? options.stratum) as string,
    psuColumn: added.psu ?? options.psu,
    weightColumn: added.weight,
    strata: drawn.map(describeStratum),
  };
  const summary = summarizeDraw(details, added, { rowCount: rows.length, rate: options.rate, seed });
  return { rows, details: { summary, ...details } };
}

function planDesign(
  { table, sizes, strataByPsu }: PpsFrame,
  { psu, stratifyBy, stratumCount: count, substratifyBy, rate }: DrawOptions,
  warn: Warn,
): PlannedStratum[] {
  const strata =
    stratifyBy && count
      ? formCheckedStrata(strataByPsu[0], { psu, count, item: table.numbers(stratifyBy), sizes }, warn)
      : strataByPsu[0];
  return planStrata(strata, sizes, {
    rate,
    item: substratifyBy ? table.numbers(substratifyBy) : undefined,
  });
}

/** Every PSU is drawn before any segment: a seed's draw depends on that order. */
function select(planned: PlannedStratum[], random: Random): Selection[] {
  const psus = planned.map((stratum) => drawPsu(stratum, random));
  return planned.map((stratum, h) => ({
    ...stratum,
    psus: [psus[h]],
    taken: psus[h].parts
      .flatMap((part) => drawSegments(part, random).map((row) => ({ row, part })))
      .sort((a, b) => a.row - b.row),
  }));
}

function nameColumns(
  table: Table,
  { stratum, stratifyBy, minSize, substratifyBy }: DrawOptions,
  warn: Warn,
): AddedColumns {
  return {
    stratum: stratifyBy || !stratum ? newColumnName(table, "formedStratum", warn) : undefined,
    psu: minSize === undefined ? undefined : newColumnName(table, "mergedPsu", warn),
    substratum: substratifyBy && newColumnName(table, substratumColumn, warn),
    probability: newColumnName(table, probabilityColumn, warn),
    weight: newColumnName(table, "weight", warn),
  };
}

function rowsOf(
  { name, psus: [chosen], taken }: Selection,
  table: Table,
  added: AddedColumns,
  rate: number | undefined,
): Record<string, Cell>[] {
  return taken.map(({ row, part }) => ({
    ...table.record(row),
    ...(added.stratum && { [added.stratum]: name }),
    ...(added.psu && { [added.psu]: chosen.name }),
    ...(added.substratum && { [added.substratum]: String(part.substratum ?? "both") }),
    [added.probability]: chosen.probability,
    [added.weight]: rate && !part.bound ? 1 / rate : weightOf(part),
  }));
}

function describeStratum({ name, size, split, psus: [psu], taken }: Selection): DrawnStratum {
  const used = psu.parts.length > 1 ? split : undefined;
  return {
    stratum: name,
    size,
    psu: psu.name,
    psuSize: psu.size,
    psuProbability: psu.probability,
    n: taken.length,
    cut: used?.cut ?? null,
    substrata: (used?.sizes ?? []).map((whole, j) => ({
      substratum: String(j + 1),
      size: whole,
      psuSize: psu.parts[j].size,
      relativeRate: psu.parts[j].expansion * psu.probability,
    })),
  };
}
