/** A job that has run: what it was given, the files that can be made of it, and the jobs that led to it. */
import type { JobFacts } from "../job-form.ts";
import { stemOf } from "./downloads.ts";
import { inputOf, type Values } from "./form.ts";
import { post } from "./request.ts";
import { type Outcome, writers } from "./result.ts";
import { noteMade, noteNeeded, release, save } from "./unsaved.ts";

export interface Sent {
  form: HTMLFormElement;
  body: FormData;
  given: Values;
  /** The jobs that led here, the latest first. */
  earlier: Finished[];
  signal: AbortSignal;
}

export class Finished {
  readonly outcome: Outcome;
  readonly sent: Sent;
  /** Whether its rows can be put on a map. */
  readonly isMappable: boolean;
  /** The endings under which it was saved. */
  readonly saved = new Set<string>();
  readonly job: JobFacts;
  private isLeft = false;
  private readonly files = new Map<string, File>();

  constructor(job: JobFacts, sent: Sent, outcome: Outcome, isMappable: boolean) {
    [this.job, this.sent, this.outcome, this.isMappable] = [job, sent, outcome, isMappable];
    const { seed } = outcome.result.details;
    // Making a layer runs the job again, and must draw the same sample.
    if (seed !== undefined && inputOf(sent.form, "seed")) sent.body.set("seed", String(seed));
  }

  /** The result as a file. Each is made once, so that the one that is saved is the one that is carried on. */
  async file(ending: string): Promise<File> {
    const made = this.files.get(ending) ?? (await this.make(ending));
    this.files.set(ending, made);
    return made;
  }

  private async make(ending: string): Promise<File> {
    const { job, outcome } = this;
    const { form, body, signal } = this.sent;
    const format = ending.replace("design.", "");
    const type = job.formats[format];
    const contents = writers[format]?.(outcome) ?? (await post(form, body, type, signal)).blob();
    const name = `${stemOf(job.anchor, body.get(job.argument), outcome)}.${ending}`;
    const origin = `from ${outcome.result.job}${body.has("seed") ? `, with seed ${body.get("seed")}` : ""}`;
    return noteMade(new File([await contents], name, { type }), origin);
  }

  async save(ending: string): Promise<void> {
    save(await this.file(ending));
    this.saved.add(ending);
    // A design is the result as JSON.
    if (this.job.hasDesign && ending === "json") release(await this.file("design.json"));
  }

  /** Points are of no use without their design. It is let go only if the result is replaced before any use. */
  async guardDesign(): Promise<void> {
    if (!this.job.hasDesign) return;
    const design = await this.file("design.json");
    const { signal } = this.sent;
    if (signal.aborted) return;
    noteNeeded(design);
    signal.addEventListener("abort", () => this.saved.size || this.isLeft || release(design));
  }

  /** Notes that the user went on to another job, for which a draw's sheet must be filled in. */
  async leave(): Promise<void> {
    this.isLeft = true;
    const { declared, result } = this.outcome;
    const hasSheet = [...this.saved].some((ending) => /^(csv|xlsx|geojson|kml)$/.test(ending));
    if (declared.kind === "draw" && result.rows.length && !hasSheet) noteNeeded(await this.file("csv"));
  }
}
