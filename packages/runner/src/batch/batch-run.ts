import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { AreaframeError, packError, quote } from "@areaframe/base";
import { declarationOf } from "@areaframe/jobs/framework/catalog";
import { version } from "@areaframe/jobs/framework/run-job";
import type { BadLine, BatchLine } from "./batch-file.ts";
import { removeCombined, writeCombined } from "./combined-table.ts";
import type { FolderWriter, Provenance } from "./folder-writer.ts";
import type { InputDigests } from "./input-digests.ts";
import type { JobRunner, Made } from "./job-runner.ts";
import { removeLayers, writeLayers } from "./layers.ts";
import { mapPathOf, writeMap } from "./maps.ts";
import { type BatchJob, resultPath } from "./read-folder.ts";
import type { BatchProgress, BatchSettings, BatchSummary } from "./settings.ts";

interface Surroundings extends Pick<BatchSettings, "layers" | "onProgress" | "onWarning" | "signal"> {
  /** Where relative paths start. */
  folder: string;
  writer: FolderWriter;
  digests: InputDigests;
  runner: JobRunner;
}

const millisecondsBetweenIndexes = 1000;

function isDraw(line: BatchLine): boolean {
  return declarationOf(line).kind === "draw";
}

/** One run of a batch file into a folder. */
export class BatchRun {
  private readonly around: Surroundings;
  private readonly lines: BatchLine[];
  /** Every line's state, by its number. */
  private readonly jobs = new Map<number, BatchJob>();
  private readonly progress: BatchProgress;
  /** For each line, those whose results it reads. */
  private readonly needs: Map<BatchLine, BatchLine[]>;
  private readonly mapsToWrite: Set<BatchLine>;
  private indexWritten = 0;
  private isBroken = false;

  constructor(lines: (BatchLine | BadLine)[], around: Surroundings) {
    this.around = around;
    this.lines = lines.filter((line): line is BatchLine => !("error" in line));
    for (const { line, id, job } of lines) this.jobs.set(line, { line, id, job, state: "pending" });
    this.progress = { total: lines.length, done: 0, skipped: 0, failed: 0, failures: [] };
    for (const line of lines) if ("error" in line) this.settle(line, "failed", line.error);
    const out = around.writer.path;
    const makers = new Map(
      this.lines.flatMap((line) =>
        [resolve(resultPath(out, line.id)), mapPathOf(out, line)].map((path) => [path, line] as const),
      ),
    );
    const read = new Set<unknown>(
      this.lines.flatMap(({ paths }) => paths.map((path) => resolve(around.folder, path))),
    );
    this.mapsToWrite = new Set(
      this.lines.filter((line) => around.layers === "tif" || read.has(mapPathOf(out, line))),
    );
    this.needs = new Map(
      this.lines.map((line) => [
        line,
        line.paths.flatMap((path) => makers.get(resolve(around.folder, path)) ?? []),
      ]),
    );
  }

  async run(): Promise<BatchSummary> {
    const { writer, signal, onWarning } = this.around;
    const draws = new Set(this.lines.filter(isDraw).map(({ id }) => id));
    const setAside = await this.clearOutdated();
    for (const { id, path } of setAside.filter(({ isOurs }) => !isOurs)) {
      onWarning?.(`${resultPath(writer.path, id)} was not as the batch wrote it, so it is kept as ${path}.`);
    }
    const samplesSetAside = setAside.filter(
      ({ id, isOurs }) => isOurs && (draws.has(id) || writer.provenanceOf(id)?.seed !== undefined),
    );
    try {
      await this.writeMaps();
      for (let wave = this.nextWave(); wave.length && !this.isStopped; wave = this.nextWave()) {
        await this.runAll(wave);
        await this.writeMaps();
      }
    } finally {
      this.writeIndex();
      for (const { id, path } of samplesSetAside.filter(({ path }) => existsSync(path))) {
        onWarning?.(`The sample that ${quote(id)} drew before is no longer current. It is kept as ${path}.`);
      }
    }
    const jobs = [...this.jobs.values()];
    const { combined, warned } = await writeCombined(writer, jobs, onWarning);
    const done = this.lines.filter(({ line }) => this.jobs.get(line)?.state === "done");
    if (!this.isStopped) await writeLayers(done, this.around);
    const isCancelled = Boolean(signal?.aborted) && jobs.some(({ state }) => state === "pending");
    return { ...this.progress, failures: jobs.filter(({ error }) => error), warned, combined, isCancelled };
  }

  private async writeMaps(): Promise<void> {
    for (const line of this.mapsToWrite) {
      if (this.isStopped || this.jobs.get(line.line)?.state !== "done") continue;
      this.mapsToWrite.delete(line);
      await writeMap(line, this.around).catch((error) => {
        if (!(error instanceof AreaframeError)) throw error;
        if (!this.isStopped)
          this.around.onWarning?.(`${quote(line.id)}: No map was written. ${error.message}`);
      });
    }
  }

  private get isStopped(): boolean {
    return this.isBroken || Boolean(this.around.signal?.aborted);
  }

  /** Before any job runs, leaves in results/ only what is known to be current. */
  private async clearOutdated(): Promise<ReturnType<FolderWriter["keepOnly"]>> {
    const { writer } = this.around;
    const current = new Set<string>();
    for (const line of this.lines) {
      // Lets the folder's lock be renewed.
      await setImmediate();
      // What reads another job's result can be judged only when that job has ended.
      const provenance = this.needs.get(line)?.length ? undefined : await this.provenanceIfCurrent(line);
      if (!provenance || !writer.holds(line.id, provenance)) continue;
      current.add(line.id);
      this.settle(line, "skipped");
    }
    await removeCombined(writer);
    await removeLayers(writer, current);
    const setAside = writer.keepOnly(current, new Set(this.lines.map(({ id }) => id)));
    this.writeIndex();
    this.around.onProgress?.({ ...this.progress });
    return setAside;
  }

  private async provenanceIfCurrent(line: BatchLine): Promise<Provenance | undefined> {
    const { writer, digests, folder } = this.around;
    const provenance = writer.provenanceOf(line.id);
    if (provenance?.request !== line.request) return undefined;
    // A sample may already be in the field, so an upgrade does not draw it again.
    if (provenance.version !== version && provenance.seed === undefined) return undefined;
    if (provenance.inputs.some(({ isUnversioned }) => isUnversioned)) return undefined;
    return (await digests.findChanged(provenance.inputs, folder)) ? undefined : provenance;
  }

  /** The lines that wait for no other. Lines that wait for each other go last, and find no file. */
  private nextWave(): BatchLine[] {
    const isPending = ({ line }: BatchLine): boolean => this.jobs.get(line)?.state === "pending";
    const pending = this.lines.filter(isPending);
    const ready = pending.filter((line) => !this.needs.get(line)?.some(isPending));
    return ready.length ? ready : pending;
  }

  private async runAll(lines: BatchLine[]): Promise<void> {
    const { runner } = this.around;
    let next = 0;
    let failure: unknown;
    const lanes = Array.from({ length: Math.min(runner.width, lines.length) }, async () => {
      try {
        while (next < lines.length && !this.isStopped) await this.runOne(lines[next++]);
      } catch (error) {
        // The folder or the queue has failed, and would fail every other job too.
        failure ??= error;
        this.isBroken = true;
        await runner.close();
      }
    });
    await Promise.all(lanes);
    if (failure) throw failure;
  }

  private async runOne(line: BatchLine): Promise<void> {
    const { writer, onProgress } = this.around;
    const provenance = await this.provenanceIfCurrent(line);
    if (provenance && writer.restore(line.id, provenance)) this.settle(line, "skipped");
    else await this.compute(line);
    if (performance.now() - this.indexWritten > millisecondsBetweenIndexes) this.writeIndex();
    onProgress?.({ ...this.progress });
  }

  private async compute(line: BatchLine): Promise<void> {
    const { writer, runner, folder } = this.around;
    const { id, job, request } = line;
    const choosesSeed = isDraw(line) && line.options.seed == null;
    const options = choosesSeed ? { ...line.options, seed: writer.provenanceOf(id)?.seed } : line.options;
    let made: Made;
    try {
      made = await runner.run({ job, options, folder });
    } catch (error) {
      if (runner.failure) throw runner.failure;
      if (!this.isStopped) this.settle(line, "failed", packError(error));
      return;
    }
    writer.save(id, made.json, {
      request,
      version,
      inputs: made.inputs,
      ...(choosesSeed && { seed: made.seed }),
    });
    this.settle(line, "done");
  }

  private settle(
    { line, id, job }: BatchLine | BadLine,
    ending: "done" | "skipped" | "failed",
    error?: BatchJob["error"],
  ): void {
    const settled: BatchJob = { line, id, job, state: error ? "failed" : "done", ...(error && { error }) };
    this.jobs.set(line, settled);
    this.progress[ending]++;
    if (error) this.progress.failures.push(settled);
  }

  private writeIndex(): void {
    this.around.writer.writeIndex([...this.jobs.values()]);
    this.indexWritten = performance.now();
  }
}
