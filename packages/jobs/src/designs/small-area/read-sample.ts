import type { JobContext } from "../../framework/context.ts";
import { warnOfIgnoredStrata } from "../../shared/strata.ts";
import type { EstimateOptions } from "./options.ts";
import type { AreaSample } from "./survey.ts";

export async function readSample(options: EstimateOptions, context: JobContext): Promise<AreaSample> {
  const { area, stratum, y, x } = options;
  const table = await context.table("sample", [area, stratum, ...y, ...x]);
  if (!stratum) warnOfIgnoredStrata(table, [area, ...y, ...x], context.warn);
  return {
    file: table.name,
    numbering: { numberOf: (row) => table.rowNumber(row), noun: table.rowNoun },
    area: table.labels(area),
    stratum: stratum === undefined ? undefined : table.labels(stratum),
    y: [...new Set(y)].map((name) => ({ name, values: table.numbers(name) })),
    x: x.map((name) => ({ name, values: table.numbers(name) })),
  };
}
