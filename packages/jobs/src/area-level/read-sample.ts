import { AreaframeError, listOf, quote } from "@areaframe/base";
import { errorKinds } from "@areaframe/core/area-level";
import type { Estimate } from "@areaframe/core/statistics";
import type { Labels, Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import type { EstimateOptions } from "./options.ts";

/** A figure for each row, NaN where there is none. */
export interface Figures {
  y: Float64Array;
  se: Float64Array;
  n?: Float64Array;
}

export interface DirectVariable extends Figures {
  name: string;
  /** Each row's area, among those of the sample. */
  area: Int32Array;
  /** Each row's interval, where a saved result gives it. */
  limits?: Estimate["limits"][];
  /** The survey's own figures for the whole region, where a saved result gives them. */
  region?: { y: number; se: number; n: number; limits?: Estimate["limits"] };
}

export interface DirectEstimates {
  /** The rows of areas. */
  table: Table;
  areas: Labels;
  variables: DirectVariable[];
  readFrom: string | null;
}

/** These use no map and no model, so their errors are the sample's alone. */
const plainEstimators = ["expansion", "direct"];

export async function readSample(options: EstimateOptions, context: JobContext): Promise<DirectEstimates> {
  const listed = await context.table("sample");
  const isResult = listed.has("variable") && listed.has("estimator");
  for (const option of ["variable", "from"] as const) {
    if (options[option] === undefined || isResult) continue;
    throw usageError(
      option,
      `is for a saved result, but ${listed.name} lacks the column variable or estimator.`,
    );
  }
  const { rows, readFrom } = isResult ? chosenRows(listed, options) : { rows: listed, readFrom: null };
  const isBlank = rows.optionalLabels(options.area).codes.map((code) => Number(code < 0));
  if (isResult && !isBlank.includes(0)) {
    const message = `${listed.name} has no row for an area by ${quote(readFrom)}. Run estimate stratified with --area.`;
    throw new AreaframeError("input", message, { file: listed.name });
  }
  const complete =
    options.dropMissing && !isResult ? rows.withoutMissing([options.area], context.warn) : rows;
  const table = isResult ? where(rows, (row) => !isBlank[row]) : complete;
  const areas = table.labels(options.area);
  const kinds = isResult ? table.labels("variable") : { names: [options.y], codes: areas.codes.map(() => 0) };
  const members = kinds.names.map((): number[] => []);
  for (let row = 0; row < table.rowCount; row++) members[kinds.codes[row]].push(row);
  const regions = isResult
    ? regionsIn(
        where(rows, (row) => isBlank[row] > 0),
        options,
      )
    : undefined;
  const variables = kinds.names.map((name, kind): DirectVariable => {
    const own = table.select(members[kind]);
    const area = Int32Array.from(members[kind], (row) => areas.codes[row]);
    refuseRepeats(own, area, options.area);
    return {
      name,
      area,
      ...figuresOf(own, options),
      limits: isResult ? limitsOf(own, options) : undefined,
      region: regions?.get(name),
    };
  });
  return { table, areas, variables, readFrom };
}

function where(table: Table, keeps: (row: number) => boolean): Table {
  return table.select(Array.from({ length: table.rowCount }, (_, row) => row).filter(keeps));
}

function rowsLabelled(table: Table, column: string, value: string, option: string): Table {
  const { names, codes } = table.labels(column);
  const code = names.indexOf(value);
  if (code < 0)
    throw usageError(option, `is ${quote(value)}, but ${table.name} has only ${listOf(names, 20)}.`);
  return where(table, (row) => codes[row] === code);
}

/** A saved result's rows by one estimator, for the variables asked for. */
function chosenRows(listed: Table, { variable, from }: EstimateOptions): { rows: Table; readFrom: string } {
  const own = variable === undefined ? listed : rowsLabelled(listed, "variable", variable, "variable");
  const { names } = own.labels("estimator");
  const readFrom = from ?? plainEstimators.find((name) => names.includes(name)) ?? names[0];
  return { rows: amountsIn(rowsLabelled(own, "estimator", readFrom, "from")), readFrom };
}

/** Changes, yields and the like are left out. Several dates would give an area several figures. */
function amountsIn(rows: Table): Table {
  if (!rows.has("measure")) return rows;
  const measures = rows.texts("measure");
  const amounts = where(rows, (row) => ["area", ""].includes(measures[row]));
  const dates = amounts.has("date") ? amounts.optionalLabels("date").names : [];
  if (dates.length < 2) return amounts;
  const message = `${rows.name} has the dates ${listOf(dates)}, and the model takes one. Estimate that date alone, without --dates.`;
  throw new AreaframeError("input", message, { file: rows.name, column: "date" });
}

/** Each variable's row that has neither an area nor a district. */
function regionsIn(blank: Table, options: EstimateOptions): Map<string, DirectVariable["region"]> {
  const districts = blank.has("district") ? blank.optionalLabels("district").codes : undefined;
  const table = where(blank, (row) => (districts?.[row] ?? -1) < 0);
  if (table.rowCount === 0) return new Map();
  const { names, codes } = table.labels("variable");
  const { y, se, n } = figuresOf(table, options);
  const limits = limitsOf(table, options);
  return new Map(
    Array.from(codes, (code, row) => [
      names[code],
      { y: y[row], se: se[row], n: n?.[row] ?? 0, limits: limits?.[row] },
    ]),
  );
}

/** The survey knew its own degrees of freedom and skew. Its limits are taken to be at the usual level. */
function limitsOf(table: Table, { confidence }: EstimateOptions): DirectVariable["limits"] {
  if (confidence !== 0.95 || !table.has("lower") || !table.has("upper")) return undefined;
  const upper = table.optionalNumbers("upper");
  return Array.from(table.optionalNumbers("lower"), (lower, row) =>
    lower < upper[row] ? { lower, upper: upper[row] } : undefined,
  );
}

function refuseRepeats(table: Table, area: Int32Array, column: string): void {
  const seen = new Map<number, number>();
  area.forEach((code, row) => {
    const first = seen.get(code);
    if (first !== undefined) {
      const problem = `is also in ${table.rowNoun} ${table.rowNumber(first)}. Give each area one row and a name of its own; for plots, run estimate stratified --area first.`;
      throw table.error(row, column, problem);
    }
    seen.set(code, row);
  });
}

function figuresOf(table: Table, options: EstimateOptions): Figures {
  const [y, given] = [table.optionalNumbers(options.y).slice(), table.optionalNumbers(options.se)];
  const { noun, toError } = errorKinds[options.seKind ?? "se"];
  const negative = given.findIndex((own) => own < 0);
  if (negative >= 0) {
    const problem = `is negative, which ${noun} cannot be. If it means missing, name it with --missing.`;
    throw table.error(negative, options.se, problem);
  }
  const se = given.map((own, row) => toError(own, y[row]));
  const column = options.sampleSize ?? (table.has("n") ? "n" : undefined);
  if (column === undefined) return { y, se };
  const n = table.optionalNumbers(column);
  n.forEach((size, row) => {
    // An area that the sample missed is written by some programs as a total of zero.
    if (size === 0 && y[row] === 0) y[row] = Number.NaN;
    if (size >= 1 || Number.isNaN(y[row])) return;
    throw table.error(row, column, "is not a sample size, and the row has an estimate. Give 1 or more.");
  });
  return { y, se, n };
}
