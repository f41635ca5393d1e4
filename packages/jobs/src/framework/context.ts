import {
  AreaframeError,
  cancelledError,
  countOf,
  type InputFile,
  isAddress,
  memorySource,
  memorySpool,
  quote,
  type Result,
  type Source,
  type SourceReference,
  type Spool,
  type Warn,
  type Warning,
  whenReady,
} from "@areaframe/base";
import type { Extent, Web } from "@areaframe/base/remote";
import type { ReadOptions, Table } from "@areaframe/tables";
import { addressesIn, extentOfMap, prefetch, webOf } from "./addresses.ts";
import type { Host, Limits, Progress } from "./host.ts";
import { OpenedFiles } from "./opened-files.ts";
import { reopener } from "./reopen.ts";
import { isInputFile } from "./schema/fields.ts";
import { readTableInput, separateTables } from "./table-input.ts";
import { type PartedWork, runPartsInline } from "./task.ts";

/** A warning with the areas that it quotes. */
export type Warned = Warning & { areas?: readonly string[] };

/** One run of a job: its inputs, its warnings and what the host lends it. Inputs are asked for by option name. */
export class JobContext {
  readonly limits: Limits;
  readonly skipsOutlines: boolean;
  readonly skipsDigests: boolean;
  readonly opened: OpenedFiles;
  /** The files at addresses, where the host reaches any. */
  readonly web?: Web;
  /** Opens on this thread a source that plain data refers to. */
  readonly reopen: (reference: SourceReference) => Source;
  private readonly options: Record<string, unknown>;
  private readonly host: Host;
  /** By their message. */
  private readonly warned: Map<string, Warned>;
  private hasUsedSheet = false;
  private work = 0;

  constructor(
    options: Record<string, unknown>,
    host: Host,
    warned = new Map<string, Warned>(),
    opened = new OpenedFiles(host),
    web?: Web,
  ) {
    this.web = web ?? webOf(host);
    this.reopen = reopener(host, this.web);
    this.opened = opened;
    this.warned = warned;
    this.options = options;
    this.host = host;
    this.limits = host.limits ?? {};
    this.skipsOutlines = host.skipsOutlines ?? false;
    this.skipsDigests = host.skipsDigests ?? false;
  }

  /** Adds a warning to the result, once however often it is given. */
  readonly warn: Warn = (code, message, areas) => {
    if (!this.warned.has(message)) this.warned.set(message, { code, message, areas });
  };

  get warningsSoFar(): Warned[] {
    return [...this.warned.values()];
  }

  /** The warnings of a job that has run. */
  warnings(): Warned[] {
    const warnings = this.warningsSoFar;
    const { sheet } = this.readOptions;
    if (sheet === undefined || this.hasUsedSheet) return warnings;
    const message = `--sheet ${quote(sheet)} had no effect: no table is a workbook, or each names its own sheet. Leave it out.`;
    return [...warnings, { code: "sheet-unused", message }];
  }

  /** An option by a name that is known only at run time, such as the companion `zonesCrs` of `zones`. */
  option<Value = unknown>(name: string): Value | undefined {
    return this.options[name] as Value | undefined;
  }

  /** The files of an input option, each with the others as its siblings; none if it holds records or GeoJSON. */
  sources(option: string): Source[] {
    const value = this.options[option];
    const items: unknown[] = Array.isArray(value) ? value : [value];
    if (items.every(isInputFile))
      return items.map((file: InputFile) => this.opened.note(option, memorySource(file, items)));
    if (!items.every((item) => typeof item === "string")) return [];
    return items.map((path) => this.open(option, path));
  }

  /** Fetches whole the files that these options name by their addresses. */
  async fetchInputs(options: readonly string[]): Promise<void> {
    const { web } = this;
    const addresses = options.flatMap((option) => addressesIn(this.options[option]));
    if (web) await Promise.all(addresses.map((address) => prefetch(web, address, "whole")));
  }

  /** The files of a map option, with its wildcards expanded. A file that is named twice is taken once. */
  async tiles(option: string): Promise<Source[]> {
    const { web, host } = this;
    const given = [this.options[option]].flat();
    if (!given.every((item) => typeof item === "string")) return this.sources(option);
    const paths = await Promise.all(
      given.map(async (path) => {
        if (!isAddress(path)) return (host.open && host.expand?.(path)) || [path];
        if (web) await prefetch(web, path, extentOfMap(path));
        return [path];
      }),
    );
    const givenAs = new Map(paths.flatMap((own, i) => own.map((path) => [path, given[i]])));
    return Array.from(givenAs, ([path, wildcard]) =>
      this.open(option, path, wildcard === path ? undefined : wildcard),
    );
  }

  /** As `open`, but it waits for a file at an address, and fetches no more of it than `extent`. */
  async openAhead(option: string, path: string, extent: Extent): Promise<Source> {
    if (isAddress(path)) await this.web?.prefetch(path, extent);
    return this.open(option, path);
  }

  /** Runs work that may open any file. If one has yet to be fetched, the work is begun again once it has been. */
  async whenFetched<Value>(work: () => Promise<Value>): Promise<Value> {
    const before = this.work;
    try {
      return await whenReady(() => {
        this.work = before;
        return work();
      });
    } catch (error) {
      this.web?.stop();
      throw error;
    }
  }

  /** Opens a path or an address that an option gave, where the host allows it. */
  open(option: string, path: string, wildcard?: string): Source {
    const source = isAddress(path) ? this.web?.open(path, "whole") : this.host.open?.(path);
    if (source) return this.opened.note(option, source, wildcard);
    const message = `${option} is the text ${quote(path)}, but no ${this.web ? "path" : "path or URL"} is read here. Give the data itself.`;
    throw new AreaframeError("usage", message, { option });
  }

  /** Runs another job with its whole result, on the files that `open` and `expand` find. That job can run no third. */
  runAgain(
    job: string,
    options: Record<string, unknown>,
    { threads, ...files }: Pick<Host, "open" | "expand"> & { threads?: number },
  ): Promise<Result> {
    const { runNamed } = this.host;
    if (!runNamed)
      throw new AreaframeError(
        "usage",
        "A result of verify cannot be verified. Give the result that it checked.",
      );
    const whole = { defersRows: false, skipsOutlines: true, skipsDigests: false, runNamed: undefined };
    return runNamed(job, options, threads, { ...this.host, ...files, ...whole });
  }

  /** How the options say that tables are to be read. */
  get readOptions(): ReadOptions {
    const { sheet, encoding, decimal } = this.options as Partial<ReadOptions>;
    const { rows, unpackedBytes } = this.limits;
    const missing = [this.options.missing ?? []]
      .flat()
      .flatMap((words) => String(words).split(","))
      .map((word) => word.trim());
    return {
      warn: this.warn,
      sheet,
      encoding,
      decimal,
      missing,
      maxRows: rows,
      maxUnpackedBytes: unpackedBytes,
    };
  }

  /** Reads a table. With `--drop-missing`, rows that lack a value in any of the `needed` columns are left out. */
  async table(option: string, needed: readonly (string | undefined)[] = []): Promise<Table> {
    const { table, obeysSheet } = await readTableInput(this, option);
    if (obeysSheet) this.hasUsedSheet = true;
    const columns = needed.filter((column) => column !== undefined);
    return this.options.dropMissing ? table.withoutMissing(columns, this.warn) : table;
  }

  /** Reads each file of an option that takes several tables, as `table` does. */
  async tables(option: string, needed: readonly (string | undefined)[] = []): Promise<Table[]> {
    const tables: Table[] = [];
    for (const context of this.each(option)) {
      tables.push(await context.table(option, needed));
      this.hasUsedSheet ||= context.hasUsedSheet;
    }
    return tables;
  }

  /** For each file of an option that takes several, a context in which the option is that file alone. */
  each(option: string): JobContext[] {
    return separateTables(option, this.options[option]).map((value) => this.with({ [option]: value }));
  }

  /** A context of the same run in which some options are others. */
  with(options: Record<string, unknown>): JobContext {
    return new JobContext({ ...this.options, ...options }, this.host, this.warned, this.opened, this.web);
  }

  /** Sets an option that the job took from an input, so that the result reports it. */
  adopt(name: string, value: unknown): void {
    this.options[name] = value;
  }

  /** The seed that was given, or else a new one, which the result then reports. */
  seed(): number {
    this.options.seed ??= crypto.getRandomValues(new Uint32Array(1))[0];
    return this.options.seed as number;
  }

  /** Declares work before it starts, and refuses it if it passes the host's limit. See `Limits.work`. */
  spend(steps: number, remedy: string): void {
    this.work += steps;
    if (this.work <= (this.limits.work ?? Infinity)) return;
    const asked = countOf(Math.ceil(this.work), "step");
    const allowed = countOf(this.limits.work ?? 0, "step");
    throw new AreaframeError(
      "limit",
      `This job needs ${asked} of work, and the limit here is ${allowed}. ${remedy}`,
    );
  }

  /** Reports progress, and stops the job if it was cancelled. */
  progress(progress: Progress): void {
    if (this.host.signal?.aborted) throw cancelledError();
    this.host.onProgress?.(progress);
  }

  runParts<Shared, Part, Output>(work: PartedWork<Shared, Part, Output>): Promise<void> {
    const threads = this.options.threads as number | undefined;
    return (this.host.runParts ?? runPartsInline)({ threads, ...work } as PartedWork, {
      reopen: this.reopen,
    });
  }

  get formats(): readonly string[] {
    return this.host.formats ?? [];
  }

  spool(): Spool {
    return this.host.spool?.() ?? memorySpool(this.limits.unpackedBytes);
  }

  expectTask(name: string): void {
    this.host.expectTask?.(name, this.options.threads as number | undefined);
  }

  /** Lets the jobs of a batch share a costly value. Warnings given inside `compute` reach only the first. */
  cached<Value>(key: unknown, compute: () => Promise<Value>): Promise<Value> {
    return this.host.cache ? this.host.cache(key, compute) : compute();
  }
}
