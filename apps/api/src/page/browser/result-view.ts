/** A result as the page shows it: what can be done with it, its report, and the request that made it. */
import { formatName } from "./downloads.ts";
import { element } from "./element.ts";
import type { Finished } from "./finished.ts";
import { curlCommand } from "./form.ts";
import { namedFiles } from "./layers.ts";
import { failure, tokenInput } from "./request.ts";
import { reportFrame } from "./result.ts";

/** A way on from a result. */
export interface Onward {
  label: string;
  go(): Promise<void>;
}

/** `refresh` is called after each action, which may have found that a file in the form has changed. */
export function resultView(finished: Finished, onward: Onward[], refresh: () => void): HTMLElement[] {
  const { job, outcome, isMappable } = finished;
  const { form, body, signal } = finished.sent;
  /** A button that is busy while it acts, and shows a failure beneath its row. */
  const action = (label: string, act: () => Promise<void>, isPrimary = false): HTMLElement => {
    const button = element("button", { className: isPrimary ? "primary" : "" }, label);
    button.onclick = async (): Promise<void> => {
      button.disabled = true;
      button.ariaBusy = "true";
      await act().catch((error) => button.parentElement?.after(failure(form, error)));
      button.disabled = false;
      button.ariaBusy = null;
      refresh();
    };
    return button;
  };
  const rows = [
    Object.keys(job.formats)
      .filter((format) => isMappable || !/^(geojson|kml)$/.test(format))
      .map((format) => action(`Save ${formatName(format)}`, () => finished.save(format))),
    job.hasDesign
      ? [
          action("Save design", () => finished.save("design.json"), true),
          "Save it with the points, and keep it from the interpreters. The estimate needs only it and the labels.",
        ]
      : [],
    onward.map(({ label, go }, i) => action(label, go, i === 0)),
  ];
  const command = curlCommand(form.action, body, tokenInput !== null, namedFiles(form)[0]?.[0]);
  return [
    element(
      "fieldset",
      {},
      rows.map((row) => row.length > 0 && element("p", { className: "buttons" }, row)),
    ),
    reportFrame(outcome.report, signal),
    element("details", {}, element("summary", {}, "The same request with curl"), element("pre", {}, command)),
  ];
}
