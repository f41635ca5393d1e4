/** Brings a job's section to life: its examples, its form and what comes back. */
import { download, formatName, hasLayer, stemOf } from "./downloads.ts";
import { keepDraft, restoreDraft, stateOf } from "./draft.ts";
import { element } from "./element.ts";
import { awaitFile, fileInputs, filesIn } from "./files.ts";
import {
  bodyOf,
  curlCommand,
  exampleValues,
  fillForm,
  inputOf,
  offerColumns,
  unfold,
  type Values,
  valuesOf,
} from "./form.ts";
import { addLayerRow, inputsIn, namedFiles } from "./layers.ts";
import { type Finished, type NextJob, nextJobs } from "./next-jobs.ts";
import { failure, post, tokenInput } from "./request.ts";
import { type Outcome, outcomeOf, reportFrame, writers } from "./result.ts";

const panels = new Map<string, JobPanel>();

export class JobPanel {
  private readonly anchor: string;
  private readonly form: HTMLFormElement;
  private readonly outcome: HTMLElement;
  /** Says what was carried here from another job. */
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

  constructor(section: HTMLElement) {
    this.anchor = section.id;
    this.form = section.querySelector("form") as HTMLFormElement;
    this.outcome = section.querySelector(".outcome") as HTMLElement;
    panels.set(this.anchor, this);
    this.form.prepend(this.carried);
    this.form.lastElementChild?.before(this.mixed);
    restoreDraft(this.form);
    unfold(this.form);
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.run();
    });
    this.form.addEventListener("invalid", () => unfold(this.form), true);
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
    fillForm(this.form, values);
    this.filled = stateOf(this.form);
    this.exampleFiles = [];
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
    this.outcome.replaceChildren();
    for (const input of document.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
  }

  private show(...elements: HTMLElement[]): void {
    this.outcome.replaceChildren(...elements);
    this.refresh();
    this.outcome.scrollIntoView({ block: "nearest" });
  }

  /** Returns the timer of its clock. */
  private showRunning(): ReturnType<typeof setInterval> {
    const started = Date.now();
    const clock = element("span", { role: "timer", ariaLive: "off" });
    const onclick = (): void => {
      this.clear();
      this.show(element("p", { className: "notice" }, "Cancelled. The form is as you left it."));
    };
    const bar = element("progress", { ariaLabel: "Running" });
    this.show(
      element(
        "p",
        { className: "buttons" },
        element("button", { onclick }, "Cancel"),
        bar,
        "Running…",
        clock,
      ),
    );
    return setInterval(() => clock.replaceChildren(`${Math.round((Date.now() - started) / 1000)} s`), 1000);
  }

  private async run(): Promise<void> {
    this.clear();
    this.running = new AbortController();
    const { signal } = this.running;
    this.ran = stateOf(this.form);
    const timer = this.showRunning();
    const body = bodyOf(this.form);
    try {
      const response = await post(this.form, body, "multipart/form-data", signal);
      const outcome = await outcomeOf(response, JSON.parse(this.outcome.dataset.declared as string));
      const isMappable = await hasLayer(outcome, body, this.outcome.dataset.shapes);
      if (!signal.aborted) this.showResult(outcome, body, isMappable, signal);
    } catch (error) {
      if (!signal.aborted) this.show(failure(this.form, error as Error));
    }
    clearInterval(timer);
  }

  /** A button that is busy while it acts, and shows a failure beneath its row. */
  private action(label: string, act: () => Promise<void>, className = ""): HTMLElement {
    const button = element("button", { className }, label);
    button.onclick = async (): Promise<void> => {
      button.disabled = true;
      button.ariaBusy = "true";
      await act().catch((error) => button.parentElement?.after(failure(this.form, error)));
      button.disabled = false;
      button.ariaBusy = null;
      this.refresh();
    };
    return button;
  }

  private showResult(outcome: Outcome, body: FormData, isMappable: boolean, signal: AbortSignal): void {
    const { result, report } = outcome;
    const { formats, argument = "", hasDesign } = this.outcome.dataset;
    // Saving a layer runs the job again, and must draw the same sample.
    if (result.details.seed !== undefined && inputOf(this.form, "seed"))
      body.set("seed", String(result.details.seed));
    const types = new Map<string, string>(JSON.parse(formats as string));
    const stem = stemOf(this.anchor, body.get(argument), outcome);
    const file = async (ending: string): Promise<File> => {
      const format = ending.replace("design.", "");
      const type = types.get(format) as string;
      const contents = writers[format]?.(outcome) ?? (await post(this.form, body, type, signal)).blob();
      return new File([await contents], `${stem}.${ending}`, { type });
    };
    const saver = (label: string, ending: string, className?: string): HTMLElement =>
      this.action(`Save ${label}`, async () => download(await file(ending)), className);
    const finished: Finished = { result, file, given: (...names) => valuesOf(this.form, names) };
    const rows = [
      [...types.keys()]
        .filter((format) => isMappable || !/^(geojson|kml)$/.test(format))
        .map((format) => saver(formatName(format), format)),
      hasDesign === undefined
        ? []
        : [
            saver("design", "design.json", "primary"),
            "Save it with the points, and keep it from the interpreters. The estimate needs only it and the labels.",
          ],
      (nextJobs[this.anchor] ?? [])
        .filter((next) => next.isOffered?.(finished) ?? true)
        .map((next) => this.action(`Next: ${next.label}`, () => this.goOn(next, finished), "primary")),
    ];
    const command = curlCommand(this.form.action, body, tokenInput !== null, namedFiles(this.form)[0]?.[0]);
    this.show(
      element("h3", {}, "Result"),
      this.stale,
      element(
        "fieldset",
        {},
        rows.map((row) => row.length > 0 && element("p", { className: "buttons" }, row)),
      ),
      reportFrame(report, signal),
      element(
        "details",
        {},
        element("summary", {}, "The same request with curl"),
        element("pre", {}, command),
      ),
    );
    this.outcome.scrollIntoView();
  }

  private async goOn({ anchor, values, advice }: NextJob, finished: Finished): Promise<void> {
    const next = panels.get(anchor) as JobPanel;
    const carried = await values(finished, (...names) => valuesOf(next.form, names));
    // Lest a second map be drawn from with its classes showing.
    if (valuesOf(next.form, ["blind"]).blind) carried.blind = true;
    if (!next.mayReplace("The next job's form is already filled. Replace what is in it?")) return;
    next.fill(carried);
    const names = Object.keys(valuesOf(next.form, Object.keys(carried))).map((name) => `“${name}”`);
    next.carried.textContent = `Filled in from ${finished.result.job}: ${names.join(", ")}. ${advice}`;
    next.carried.hidden = false;
    addEventListener("hashchange", () => next.form.scrollIntoView(), { once: true });
    location.hash = anchor;
  }
}
