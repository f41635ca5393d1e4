import {
  AreaframeError,
  countOf,
  type Result,
  type RowBatches,
  resultFormat,
  withWarnings,
} from "@areaframe/base";
import manifest from "../../../../package.json" with { type: "json" };
import { shownError, shownValue } from "./addresses.ts";
import { areaNamerOf, namedError, namedWarnings, namesOfAreas, withAreaNames } from "./area-names.ts";
import { findJob } from "./catalog.ts";
import { JobContext } from "./context.ts";
import type { Host } from "./host.ts";
import type { AreaNamer, Job, Run } from "./job.ts";
import { checkResultSize } from "./result-size.ts";
import { type Rewording, reworded } from "./rewording.ts";
import { fieldsOf, isInput } from "./schema/describe.ts";
import { type FieldKind, isInputFile } from "./schema/fields.ts";
import { parseOptions } from "./schema/parse-options.ts";

export const version: string = manifest.version;

/** `performJob`, for a caller that needs the result alone. */
export async function runJob(job: Job, given: unknown, host: Host = {}): Promise<Result> {
  return (await performJob(job, given, host)).result;
}

/** Checks the options, runs the job and completes its result. Every front end comes here. */
export async function performJob(job: Job, given: unknown, host: Host = {}): Promise<Run> {
  const options = parseOptions(job, given);
  const context = new JobContext(options, { runNamed, ...host });
  let namer: AreaNamer | undefined;
  try {
    return await context.whenFetched(async () => {
      await context.fetchInputs(wholeInputsOf(job));
      namer = await areaNamerOf(context);
      return runOf(job, options, context, host, namer);
    });
  } catch (error) {
    const shown = shownError(namedError(explainMemory(error), context, namer));
    throw withWarnings(shown, namedWarnings(context.warningsSoFar, namer));
  }
}

/** The options whose files are read whole. */
function wholeInputsOf(job: Job): string[] {
  return fieldsOf(job).flatMap(({ kind, name }) =>
    ["table", "polygons", "result"].includes(kind) ? name : [],
  );
}

const runNamed: Host["runNamed"] = (name, options, threads, host) => {
  const job = findJob(name);
  return runJob(job, "threads" in job.options ? { ...options, threads } : options, host);
};

/** The engine's own refusals to allocate are a limit of the machine, and no fault in the code. */
function explainMemory(error: unknown): unknown {
  const isShortage =
    error instanceof Error &&
    /^(WebAssembly\.\w+\(\): (Out of memory|could not allocate)|Array buffer allocation failed|Worker (terminated due to reaching memory|initialization failure))/.test(
      error.message,
    );
  if (!isShortage) return error;
  const message = `The job could not get the memory that it needs (${error.message}). Use fewer --threads, or divide the job. Under ulimit -v, raise the limit or start Node with --disable-wasm-trap-handler.`;
  return new AreaframeError("limit", message);
}

async function runOf(
  job: Job,
  options: Record<string, unknown>,
  context: JobContext,
  { defersRows }: Host,
  namer?: AreaNamer,
): Promise<Run> {
  const { run } = await job.load();
  const outcome = await run(options, context, namer);
  const given = outcome.rows as Result["rows"] | RowBatches<Result["rows"][number]>;
  const defers = defersRows && !namer;
  const plain = Array.isArray(given) ? given : defers ? [] : given.objects();
  const rows = namer ? withAreaNames(plain, namesOfAreas(plain, namer)) : plain;
  const result = {
    job: job.name,
    rows,
    details: {
      ...outcome.details,
      flags: flagsUsed(rows, outcome.flags ?? {}),
      options: recordedOptions(job, options),
      ...(!context.skipsDigests && { inputs: await context.opened.records() }),
      ...(typeof options.seed === "number" && { seed: options.seed }),
      version,
      format: resultFormat,
    },
    warnings: reworded(namedWarnings(context.warnings(), namer), outcome as Rewording),
  };
  const made = { result, shapes: outcome.shapes && once(outcome.shapes), files: outcome.files };
  if (Array.isArray(given) || !defers) {
    checkResultSize(result, context.limits);
    return made;
  }
  Object.defineProperty(result, "rows", { get: once(() => given.objects()) });
  return { ...made, batches: given };
}

function once<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => (made ??= make());
}

function flagsUsed(rows: Result["rows"], meanings: Record<string, string>): Record<string, string> {
  if (Object.keys(meanings).length === 0) return {};
  const used = new Set(rows.flatMap(({ flags }) => (Array.isArray(flags) ? flags : [])));
  return Object.fromEntries(Object.entries(meanings).filter(([flag]) => used.has(flag)));
}

/** The options with each input named, not copied. The thread count never changes a result, so it is left out. */
function recordedOptions(job: Job, options: Record<string, unknown>): Record<string, unknown> {
  const fields = fieldsOf(job).filter(({ name }) => name in options && name !== "threads");
  return Object.fromEntries(
    fields.map((field) => [
      field.name,
      isInput(field) ? shownValue(nameOf(options[field.name], field.kind)) : options[field.name],
    ]),
  );
}

function nameOf(input: unknown, kind: FieldKind): unknown {
  if (typeof input === "string") return input;
  if (isInputFile(input)) return input.name;
  if (!Array.isArray(input)) return kind === "result" ? "(a result)" : "(GeoJSON)";
  const areFiles = input.every((item) => typeof item === "string" || isInputFile(item));
  if (!areFiles) return `(${countOf(input.length, "record")})`;
  return input.length === 1 ? nameOf(input[0], kind) : input.map((item) => nameOf(item, kind));
}
