/** Brings a job's section to life: its examples, its form and what comes back. */
import type { Lead } from "@areaframe/jobs/framework/lead";
import type { JobFacts } from "../job-form.ts";
import { respell } from "../respell.ts";
import type { Step } from "../tutorials.ts";
import { hasLayer } from "./downloads.ts";
import { keepDraft, restoreDraft, stateOf } from "./draft.ts";
import { element } from "./element.ts";
import { awaitFile, fileInputs, filesIn } from "./files.ts";
import { Finished } from "./finished.ts";
import {
  bodyOf,
  bringOut,
  emptyForm,
  enterValues,
  exampleValues,
  filesAmong,
  inputOf,
  offerColumns,
  type Values,
  valuesOf,
} from "./form.ts";
import { addLayerRow, inputsIn } from "./layers.ts";
import { carriedBy, offeredLeads } from "./next-jobs.ts";
import { failure, post } from "./request.ts";
import { outcomeOf } from "./result.ts";
import { type Onward, resultView } from "./result-view.ts";
import { noteNeeded } from "./unsaved.ts";

const panels = new Map<string, JobPanel>();

export function panelOf(name: string): JobPanel {
  return panels.get(name) as JobPanel;
}

/** A place in a tutorial. */
interface Lesson {
  steps: Step[];
  at: number;
}

export class JobPanel {
  private readonly job: JobFacts;
  private readonly form: HTMLFormElement;
  private readonly outcome: HTMLElement;
  /** Says what was carried here from another job, or what a tutorial's step is about. */
  private readonly carried = element("p", { className: "notice", hidden: true });
  /** Says which of an example's files lie among the visitor's own. */
  private readonly mixed = element("p", { className: "notice", hidden: true });
  private readonly stale = element(
    "p",
    { className: "notice" },
    "The form has changed since this result. Run again to save it or go on.",
  );
  private running = new AbortController();
  private exampleFiles: File[] = [];
  /** The form's state when the page last filled it, and when it was last run. */
  private filled = "";
  private ran = "";
  private finished?: Finished;
  /** The jobs that led here. They count for as long as the form holds one of the files that they gave it. */
  private trail = { earlier: [] as Finished[], files: [] as File[] };
  private lesson?: Lesson;

  constructor(section: HTMLElement) {
    this.job = JSON.parse(section.dataset.job as string);
    this.form = section.querySelector("form") as HTMLFormElement;
    this.outcome = section.querySelector(".outcome") as HTMLElement;
    panels.set(this.job.name, this);
    this.form.prepend(this.carried);
    this.form.lastElementChild?.before(this.mixed);
    restoreDraft(this.form);
    bringOut(this.form);
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.run();
    });
    this.form.addEventListener(
      "invalid",
      ({ target }) => (target as Element).closest("details")?.setAttribute("open", ""),
      true,
    );
    this.form.addEventListener("input", ({ target }) => {
      const input = target as HTMLInputElement;
      // An address stands in for the file of its field.
      const slot = input.files ? input : inputOf(this.form, input.name);
      if (slot?.files) {
        awaitFile(slot, "");
        void offerColumns(this.form, slot);
      }
      this.refresh();
    });
    section.addEventListener("click", ({ target }) => {
      const { example, remove, addLayer, clear } = (target as HTMLElement).dataset;
      if (remove) {
        const input = (target as HTMLElement).previousElementSibling as HTMLInputElement;
        input.value = "";
        input.dispatchEvent(new Event("input", { bubbles: true }));
      }
      if (addLayer) inputsIn(addLayerRow(this.form)).name.focus();
      if (clear && this.mayReplace("Empty this form?")) this.fill({});
      if (example && this.mayReplace("Replace what is in this form with the example?"))
        this.runExample(JSON.parse(example)).catch((error) => this.show(failure(this.form, error)));
    });
  }

  /** Asks only if the visitor has put something in. */
  private mayReplace(question: string): boolean {
    return ["", this.filled].includes(stateOf(this.form)) || confirm(question);
  }

  private fill(values: Values): void {
    this.clear();
    emptyForm(this.form);
    enterValues(this.form, values);
    this.filled = stateOf(this.form);
    this.exampleFiles = [];
    this.trail = { earlier: [], files: [] };
    this.lesson = undefined;
    this.carried.hidden = true;
    this.refresh();
  }

  private async runExample(options: Record<string, unknown>): Promise<void> {
    this.fill(await exampleValues(this.form, options));
    this.exampleFiles = fileInputs(this.form).flatMap(filesIn);
    await this.run();
  }

  /** Follows any change to the form. */
  private refresh(): void {
    keepDraft(this.form);
    const chosen = fileInputs(this.form).filter((input) => filesIn(input).length);
    const left = chosen.filter((input) => this.exampleFiles.includes(filesIn(input)[0]));
    const names = left.map((input) => `${filesIn(input)[0].name} in “${input.name}”`);
    this.mixed.hidden = left.length === 0 || left.length === chosen.length;
    this.mixed.textContent = `Still from the example: ${names.join(", ")}. Replace or remove what does not go with your own files.`;
    const isStale = stateOf(this.form) !== this.ran;
    this.stale.hidden = !isStale;
    for (const actions of this.outcome.querySelectorAll("fieldset")) actions.disabled = isStale;
  }

  private clear(): void {
    this.running.abort();
    this.finished = undefined;
    this.outcome.replaceChildren();
    for (const input of document.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
  }

  private show(...elements: HTMLElement[]): void {
    this.outcome.replaceChildren(...elements);
    this.refresh();
    this.outcome.scrollIntoView({ block: "nearest" });
  }

  private showRunning(): void {
    const onclick = (): void => {
      this.clear();
      this.show(element("p", { className: "notice" }, "Cancelled. The form is as you left it."));
    };
    this.show(element("p", { className: "buttons" }, element("button", { onclick }, "Cancel")));
  }

  private async run(): Promise<void> {
    this.clear();
    this.running = new AbortController();
    const { form, job, trail } = this;
    const { signal } = this.running;
    this.ran = stateOf(form);
    this.showRunning();
    const [body, given] = [bodyOf(form), valuesOf(form)];
    const isOnTrail = fileInputs(form).some((input) => trail.files.includes(filesIn(input)[0]));
    const sent = { form, body, given, signal, earlier: isOnTrail ? trail.earlier : [] };
    try {
      const outcome = await outcomeOf(await post(form, body, "multipart/form-data", signal), job.declared);
      const finished = new Finished(job, sent, outcome, await hasLayer(outcome, body, job.shapes));
      const onward = this.onwardFrom(finished, await offeredLeads(job.leads, finished));
      await finished.guardDesign();
      if (signal.aborted) return;
      this.finished = finished;
      this.show(
        element("h3", {}, "Result"),
        this.stale,
        ...resultView(finished, onward, () => this.refresh()),
      );
      this.outcome.scrollIntoView();
    } catch (error) {
      if (!signal.aborted) this.show(failure(form, error as Error));
    }
  }

  /** The ways on from a result. In a tutorial, its next step comes first, in place of the lead that it follows. */
  private onwardFrom(finished: Finished, leads: Lead[]): Onward[] {
    const lesson = this.lesson && { ...this.lesson, at: this.lesson.at + 1 };
    const step = lesson?.steps[lesson.at];
    const taken = leads.find(({ job }) => job === step?.job);
    const others = leads
      .filter((lead) => lead !== taken)
      .map((lead) => ({ label: `Next: ${lead.label}`, go: () => this.goOn(lead, finished) }));
    if (!lesson || !step || !(taken || step.job === this.job.name)) return others;
    const go = (): Promise<void> => (taken ? this.goOn(taken, finished, lesson) : this.teach(lesson));
    return [{ label: `Go on to step ${lesson.at + 1}: ${step.title}`, go }, ...others];
  }

  private async goOn(lead: Lead, finished: Finished, lesson?: Lesson): Promise<void> {
    const next = panelOf(lead.job);
    const carried = await carriedBy(lead, finished);
    // Lest a second map be drawn from with its classes showing.
    if (valuesOf(next.form).blind) carried.blind = true;
    const isDealtWith = next.finished?.saved.size && stateOf(next.form) === next.ran;
    if (!isDealtWith && !next.mayReplace(`Replace what is in the form of ${lead.job}?`)) return;
    await finished.leave();
    for (const file of filesAmong(carried)) noteNeeded(file);
    next.fill(carried);
    next.trail = {
      earlier: [finished, ...finished.sent.earlier],
      files: fileInputs(next.form).flatMap(filesIn),
    };
    if (lesson) return next.teach(lesson);
    const names = Object.keys(valuesOf(next.form)).map((name) => `“${name}”`);
    const filled = names.length ? `Filled in from ${this.job.name}: ${names.join(", ")}. ` : "";
    next.introduce(filled + respell(lead.advice, (name) => inputOf(next.form, name) !== null));
  }

  async startTutorial(steps: Step[]): Promise<void> {
    if (!this.mayReplace(`Replace what is in the form of ${this.job.name}?`)) return;
    this.fill({});
    await this.teach({ steps, at: 0 }).catch((error) => {
      location.hash = this.job.anchor;
      this.show(failure(this.form, error));
    });
  }

  /** Enters a step's options over what the form holds. */
  private async teach(lesson: Lesson): Promise<void> {
    const { title, text, options } = lesson.steps[lesson.at];
    enterValues(this.form, await exampleValues(this.form, options));
    this.clear();
    this.lesson = lesson;
    this.filled = stateOf(this.form);
    this.refresh();
    const heading = element("b", {}, `Step ${lesson.at + 1} of ${lesson.steps.length}: ${title}. `);
    this.introduce(heading, `${text} Look over the form, and press Run.`);
  }

  /** Goes to the form, with these words above it. */
  private introduce(...words: (Node | string)[]): void {
    this.carried.replaceChildren(...words);
    this.carried.hidden = false;
    const reveal = (): void => this.form.scrollIntoView();
    if (location.hash === `#${this.job.anchor}`) reveal();
    else addEventListener("hashchange", reveal, { once: true });
    location.hash = this.job.anchor;
  }
}
