/** Brings a job's section to life: its examples, its form and what comes back. */
import { countOf } from "@areaframe/base";
import type { Problem } from "../../problem.ts";
import { respell } from "../respell.ts";
import { element } from "./element.ts";
import { bodyOf, curlCommand, dropExample, fillExample, inputOf, offerColumns } from "./form.ts";
import { addLayerRow, inputsIn, namedFiles } from "./layers.ts";
import { type Outcome, outcomeOf, reportFrame, writers } from "./result.ts";

const formatNames: Record<string, string> = {
  html: "HTML report",
  geojson: "GeoJSON",
  tif: "GeoTIFF",
  xlsx: "Excel workbook",
};
const tokenInput = document.querySelector<HTMLInputElement>("#token");

/** Posts a job. A failure is thrown with its problem document as the cause. */
async function post(url: string, body: FormData, type: string, signal?: AbortSignal): Promise<Response> {
  const size = [...body.values()].reduce((sum, part) => sum + (typeof part === "string" ? 0 : part.size), 0);
  const most = Number(document.body.dataset.maxBodyBytes);
  if (size > most) {
    throw new Error(
      `These files have ${countOf(size, "byte")}, and the limit here is ${countOf(most, "byte")}. Send less, or use the command line.`,
    );
  }
  const token = tokenInput?.value.trim();
  if (token === "") {
    const cause = { code: "unauthorized" };
    throw new Error("This server needs a token. Enter it under the page's title, and run again.", { cause });
  }
  const headers = { Accept: type, ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(url, { method: "POST", body, headers, signal }).catch(() => {
    throw new Error(
      "The server did not answer. Check that it is running, and choose again any file that has changed.",
    );
  });
  if (response.ok) return response;
  const problem: Problem | undefined = await response.json().catch(() => undefined);
  throw new Error(problem?.detail ?? `The server failed with status ${response.status}.`, { cause: problem });
}

export class JobPanel {
  private readonly name: string;
  private readonly form: HTMLFormElement;
  private readonly outcome: HTMLElement;
  private running = new AbortController();
  /** The options of the example that the form holds. */
  private example: Record<string, unknown> = {};

  constructor(section: HTMLElement) {
    this.name = section.id;
    this.form = section.querySelector("form") as HTMLFormElement;
    this.outcome = section.querySelector(".outcome") as HTMLElement;
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.run();
    });
    this.form.addEventListener("reset", () => {
      this.example = {};
      this.clear();
    });
    this.form.addEventListener("change", ({ target }) => {
      if (!(target instanceof HTMLInputElement && target.files)) return;
      dropExample(this.form, this.example, target);
      this.example = {};
      this.clear();
      void offerColumns(this.form, target);
    });
    section.addEventListener("click", ({ target }) => {
      const { example, remove, addLayer } = (target as HTMLElement).dataset;
      if (remove) ((target as HTMLElement).previousElementSibling as HTMLInputElement).value = "";
      if (addLayer) inputsIn(addLayerRow(this.form)).name.focus();
      if (example) this.runExample(JSON.parse(example)).catch((error) => this.show(this.failure(error)));
    });
  }

  private async runExample(options: Record<string, unknown>): Promise<void> {
    await fillExample(this.form, options);
    this.example = options;
    await this.run();
  }

  private respelt(text: string): string {
    return respell(text, (name) => inputOf(this.form, name) !== null);
  }

  private clear(): void {
    this.running.abort();
    this.outcome.replaceChildren();
    for (const input of document.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
  }

  private show(...elements: HTMLElement[]): void {
    this.outcome.replaceChildren(...elements);
    this.outcome.scrollIntoView({ block: "nearest" });
  }

  private async run(): Promise<void> {
    this.clear();
    this.running = new AbortController();
    const { signal } = this.running;
    const cancel = element("button", { onclick: () => this.clear() }, "Cancel");
    this.show(element("p", { className: "buttons" }, "Running…", cancel));
    const body = bodyOf(this.form);
    try {
      const response = await post(this.form.action, body, "multipart/form-data", signal);
      const outcome = await outcomeOf(response, JSON.parse(this.outcome.dataset.declared as string));
      if (!signal.aborted) this.showResult(outcome, body, signal);
    } catch (error) {
      if (!signal.aborted) this.show(this.failure(error as Error));
    }
  }

  private showResult(outcome: Outcome, body: FormData, signal: AbortSignal): void {
    const { result, report } = outcome;
    // Saving a layer runs the job again, and must draw the same sample.
    if (result.details.seed !== undefined && inputOf(this.form, "seed"))
      body.set("seed", String(result.details.seed));
    const formats: [string, string][] = JSON.parse(this.outcome.dataset.formats as string);
    const hasPlaces = result.rows.some(({ area, zone }) => typeof (area ?? zone) === "string");
    const hasLayer =
      "hasShapes" in this.outcome.dataset || (hasPlaces && (body.has("areas") || body.has("zones")));
    const buttons = formats
      .filter(([format]) => hasLayer || !/^(geojson|kml)$/.test(format))
      .map(([format, type]) => {
        const contents = async (): Promise<BlobPart> =>
          writers[format]?.(outcome) ?? (await post(this.form.action, body, type, signal)).blob();
        const button = element("button", {}, `Save ${formatNames[format] ?? format.toUpperCase()}`);
        button.onclick = async (): Promise<void> => {
          button.disabled = true;
          try {
            this.save(new Blob([await contents()], { type }), format);
          } catch (error) {
            actions.after(this.failure(error as Error));
          }
          button.disabled = false;
        };
        return button;
      });
    const actions: HTMLElement = element("p", { className: "buttons" }, buttons);
    const design = "hasDesign" in this.outcome.dataset ? [this.designOffer(outcome)] : [];
    const command = element(
      "pre",
      {},
      curlCommand(this.form.action, body, tokenInput !== null, namedFiles(this.form)[0]?.[0]),
    );
    const frame = reportFrame(report, signal);
    this.show(
      element("h3", {}, "Result"),
      actions,
      ...design,
      frame,
      element("details", {}, element("summary", {}, "The same request with curl"), command),
    );
    this.outcome.scrollIntoView();
  }

  private designOffer(outcome: Outcome): HTMLElement {
    const onclick = async (): Promise<void> =>
      this.save(
        new Blob([(await writers.json?.(outcome)) ?? ""], { type: "application/json" }),
        "design.json",
      );
    const why =
      "Save it with the points, and keep it from the interpreters. The estimate needs only it and the labels.";
    return element(
      "p",
      { className: "buttons" },
      element("button", { className: "primary", onclick }, "Save design"),
      why,
    );
  }

  private save(file: Blob, format: string): void {
    const href = URL.createObjectURL(file);
    element("a", { href, download: `${this.name}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  /** Marks the field at fault, and returns the message. */
  private failure({ message, cause }: Error): HTMLElement {
    const { code, option = "", file, column, warnings = [] } = (cause ?? {}) as Partial<Problem>;
    const inputs = [...this.form.querySelectorAll("input")];
    const culprit =
      (code === "unauthorized" ? tokenInput : inputOf(this.form, option)) ??
      inputs.find(({ value }) => column && value.split(",").includes(column)) ??
      inputs.find(({ files }) => file && files?.[0]?.name === file);
    culprit?.setAttribute("aria-invalid", "true");
    culprit?.closest("details")?.setAttribute("open", "");
    const text = [message, ...warnings.map((warning) => `Warning: ${warning.message}`)].join(" ");
    return element("p", { className: "error", role: "alert" }, this.respelt(text));
  }
}
