import type { JobContext } from "../framework/context.ts";
import { balancedPlaces } from "../shared/balance.ts";
import { warnOfIgnoredDesign } from "../shared/ignored-design.ts";
import type { EstimateOptions } from "./options.ts";
import type { AreaTable } from "./read-frame.ts";
import type { AreaSample } from "./survey.ts";

export async function readSample(
  options: EstimateOptions,
  context: JobContext,
): Promise<{ sample: AreaSample; source: AreaTable }> {
  const { area, stratum, y, x } = options;
  const table = await context.table("sample", [area, stratum, ...y, ...x]);
  const sample: AreaSample = {
    file: table.name,
    numbering: { numberOf: (row) => table.rowNumber(row), noun: table.rowNoun },
    area: table.labels(area),
    stratum: stratum === undefined ? undefined : table.labels(stratum),
    y: [...new Set(y)].map((name) => ({ name, values: table.numbers(name) })),
    x: x.map((name) => ({ name, values: table.numbers(name) })),
    places: balancedPlaces(table),
  };
  const remedies = {
    strata: stratum === undefined ? (column: string) => `Name it with --stratum ${column}.` : undefined,
    weights: (column: string) =>
      `Name the strata within which they are alike with --stratum, or use estimate stratified with --weight ${column} and --area.`,
    clusters: (column: string) =>
      `Add each cluster up into one row, or use estimate stratified with --cluster ${column} and --area.`,
    ids: () => "Give each segment one row.",
  };
  const numberedIn = sample.area.codes.map(
    (code, row) => code + sample.area.names.length * (sample.stratum?.codes[row] ?? 0),
  );
  const used = [area, stratum, options.district, options.segmentId, ...y, ...x];
  warnOfIgnoredDesign(table, { used, strata: sample.stratum?.codes, numberedIn, remedies }, context.warn);
  return { sample, source: { table, area } };
}
