import { AreaframeError, countOf, formatNumber, quote, type Warn } from "@areaframe/base";
import { costOf, leastSample, type PlanRequest } from "@areaframe/core/allocation";
import { sum } from "@areaframe/core/statistics";
import { joinIdentifiers, type Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import { readTableOrLayer } from "../shared/drawn-shapes.ts";
import { readNamedNumbers, valuesByName } from "../shared/named-numbers.ts";
import { strataOf, type TableStrata } from "../shared/strata.ts";
import type { PlanOptions } from "./options.ts";

function targetsOf({ y, targetCv, budget }: PlanOptions): number[] {
  if (targetCv === undefined) {
    if (budget !== undefined) return y.map(() => 1);
    throw usageError(
      "targetCv",
      "or --budget is needed: the CV to reach, such as 0.05, or what may be spent.",
    );
  }
  const { names, values } = readNamedNumbers("targetCv", targetCv);
  const large = values.find((cv) => cv >= 1);
  if (large !== undefined)
    throw usageError("targetCv", `cannot be ${large}. It is a fraction: write 5% as 0.05.`);
  if (names) return valuesByName("targetCv", { names, values }, y, "--y");
  if (values.length === 1 || values.length === y.length) return y.map((_, j) => values[j] ?? values[0]);
  const problem = `gives ${countOf(values.length, "CV")}, but --y names ${y.length}. Give one for all, or one for each.`;
  throw usageError("targetCv", problem);
}

function costsOf({ cost = 1 }: PlanOptions, strata: TableStrata, warn: Warn): number[] {
  const { names, values } = readNamedNumbers("cost", cost);
  if (!names && values.length === 1) return strata.names.map(() => values[0]);
  if (!names) throw usageError("cost", "must name each stratum, as in 1=80,2=120, or be one number for all.");
  const { indices } = joinIdentifiers({ file: "--cost", names }, strata, warn);
  const spelt = names.map((name, i) => strata.names[indices[i]] ?? name);
  return valuesByName("cost", { names: spelt, values }, strata.names, `the strata of ${strata.file}`);
}

function checkColumns({ y, x }: PlanOptions): void {
  const repeated = y.find((name, j) => y.indexOf(name) < j);
  if (repeated !== undefined) throw usageError("y", `names ${quote(repeated)} twice. Give it once.`);
  if (!x) return;
  if (x.length > 1 && x.length !== y.length)
    throw usageError(
      "x",
      `names ${countOf(x.length, "column")}, but --y names ${y.length}. Give one for all, or one for each.`,
    );
  const same = y.find((name, j) => name === (x[j] ?? x[0]));
  if (same !== undefined)
    throw usageError(
      "x",
      `${quote(same)} is its own --y, which would leave no error. With only a map, leave out --x.`,
    );
}

function cropIn(frame: Table, column: string): Float64Array {
  const values = frame.numbers(column);
  if (sum(values) > 0) return values;
  const message = `${frame.name}: ${quote(column)} adds up to ${formatNumber(sum(values))}, so it has no CV. Leave it out of --y.`;
  throw new AreaframeError("input", message, { file: frame.name, column });
}

export async function readFrame(
  options: PlanOptions,
  context: JobContext,
): Promise<{ frame: Table; strata: TableStrata; request: PlanRequest }> {
  const { y, x = [], stratum, budget } = options;
  checkColumns(options);
  const targets = targetsOf(options);
  const frame = await readTableOrLayer(context, "frame", [stratum, ...y, ...x]);
  const strata = strataOf(frame, stratum);
  const { members, sizes } = strata;
  const costs = costsOf(options, strata, context.warn);
  const least = costOf({ costs }, sizes.map(leastSample));
  if (budget !== undefined && budget < least * (1 - 1e-12))
    throw usageError(
      "budget",
      `is ${formatNumber(budget)}, but two units in each stratum cost ${formatNumber(least)}. Raise it, or merge strata.`,
    );
  const open = sizes.filter((size) => size > 2).length;
  context.spend(
    y.length * (frame.rowCount + 3000 * sizes.length) + open ** 3,
    "Give fewer strata, or fewer --y.",
  );
  const none = new Float64Array(frame.rowCount);
  const items = y.map((column, j) => ({
    y: cropIn(frame, column),
    x: x.length ? frame.numbers(x[j] ?? x[0]) : none,
    targetCv: targets[j],
  }));
  return { frame, strata, request: { members, costs, items, budget } };
}
