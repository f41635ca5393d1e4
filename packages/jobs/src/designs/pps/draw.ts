import { countOf, formatNumber, quote } from "@areaframe/base";
import {
  drawPsu,
  drawSegments,
  type PlannedPsu,
  type PlannedStratum,
  planStrata,
  weightOf,
} from "@areaframe/core/pps";
import { Random } from "@areaframe/core/statistics";
import type { Cell } from "@areaframe/tables";
import type { JobContext } from "../../framework/context.ts";
import type { Options, Outcome } from "../../framework/job.ts";
import { newColumnName } from "../../shared/new-column.ts";
import { formCheckedStrata, warnOfDepartures } from "./design.ts";
import { readFrame } from "./frame.ts";
import { type drawOptions, probabilityColumn, substratumColumn } from "./options.ts";
import type { DrawnStratum, DrawPpsDetails } from "./results.ts";

export async function run(
  options: Options<typeof drawOptions>,
  context: JobContext,
): Promise<Outcome<Record<string, Cell>, DrawPpsDetails>> {
  const { psu, stratifyBy, stratumCount: count, substratifyBy, rate } = options;
  const { warn } = context;
  const needed = [options.stratum, psu, options.size, options.segment, stratifyBy, substratifyBy];
  const table = await context.table("frame", needed);
  const { sizes, strataByPsu } = readFrame(table, options, [psu], warn);
  const strata =
    stratifyBy && count
      ? formCheckedStrata(strataByPsu[0], { psu, count, item: table.numbers(stratifyBy), sizes }, warn)
      : strataByPsu[0];
  const planned = planStrata(strata, sizes, {
    rate,
    item: substratifyBy ? table.numbers(substratifyBy) : undefined,
  });
  const random = new Random(context.seed());
  const drawn = planned.map((stratum) => ({ ...stratum, psus: [drawPsu(stratum, random)] }));
  warnOfDepartures(drawn, psu, substratifyBy ?? null, warn);

  const added = {
    stratum: stratifyBy && newColumnName(table, "formedStratum", warn),
    psu: options.minSize === undefined ? undefined : newColumnName(table, "mergedPsu", warn),
    substratum: substratifyBy && newColumnName(table, substratumColumn, warn),
    probability: newColumnName(table, probabilityColumn, warn),
    weight: newColumnName(table, "weight", warn),
  };
  const rowsByStratum = drawn.map(({ name, psus: [chosen] }) =>
    chosen.parts
      .flatMap((part) => drawSegments(part, random).map((row) => ({ row, part })))
      .sort((a, b) => a.row - b.row)
      .map(({ row, part }) => ({
        ...table.record(row),
        ...(added.stratum && { [added.stratum]: name }),
        ...(added.psu && { [added.psu]: chosen.name }),
        ...(added.substratum && { [added.substratum]: String(part.substratum ?? "both") }),
        [added.probability]: chosen.probability,
        [added.weight]: rate && !part.bound ? 1 / rate : weightOf(part),
      })),
  );
  const rows = rowsByStratum.flat();

  const columns = {
    stratumColumn: added.stratum ?? options.stratum,
    psuColumn: added.psu ?? psu,
    weightColumn: added.weight,
  };
  const flags = [
    `--stratum ${quote(columns.stratumColumn)} --psu ${quote(columns.psuColumn)} --weight ${added.weight}`,
    added.probability !== probabilityColumn && `--psu-probability ${added.probability}`,
    added.substratum && added.substratum !== substratumColumn && `--substratum ${added.substratum}`,
  ];
  const taken = rate
    ? `${countOf(rows.length, "segment")} within them, at an overall rate of ${formatNumber(rate)}`
    : `all ${countOf(rows.length, "row")} of them`;
  return {
    rows,
    details: {
      summary: [
        `Drew one PSU from each of ${countOf(drawn.length, "stratum", "strata")}, and ${taken}.`,
        `The same options with --seed ${context.seed()} draw them again.`,
        `Fill in the observations, keep every row, and run estimate pps with ${flags.filter(Boolean).join(" ")}.`,
      ],
      ...columns,
      strata: drawn.map((stratum, h) => describeStratum(stratum, stratum.psus[0], rowsByStratum[h].length)),
    },
  };
}

function describeStratum({ name, size, split }: PlannedStratum, psu: PlannedPsu, n: number): DrawnStratum {
  const used = psu.parts.length > 1 ? split : undefined;
  return {
    stratum: name,
    size,
    psu: psu.name,
    psuSize: psu.size,
    psuProbability: psu.probability,
    n,
    cut: used?.cut ?? null,
    substrata: (used?.sizes ?? []).map((whole, j) => ({
      substratum: String(j + 1),
      size: whole,
      psuSize: psu.parts[j].size,
      relativeRate: psu.parts[j].expansion * psu.probability,
    })),
  };
}
