/** Posting a job, and saying which field a failure is about. */
import { countOf } from "@areaframe/base";
import type { Problem } from "../../problem.ts";
import { runHeader } from "../../progress.ts";
import { respell } from "../respell.ts";
import { element } from "./element.ts";
import { awaitFile, fileInputs, filesIn, findChanged, misplacedFiles } from "./files.ts";
import { inputOf } from "./form.ts";
import { metered } from "./meter.ts";

export const tokenInput = document.querySelector<HTMLInputElement>("#token");

async function whyUnsent(form: HTMLFormElement): Promise<never> {
  const changed = await findChanged(form);
  if (!changed) throw new Error("The server did not answer. Check that it is running, and run again.");
  const [input, { name }] = changed;
  const names = filesIn(input).map((file) => file.name);
  // A browser takes choosing the same file again for no change, unless the input is empty.
  input.value = "";
  awaitFile(input, names.join(", "));
  input.ariaInvalid = "true";
  throw new Error(`${name}, in “${input.name}”, was changed or moved after it was chosen. Choose it again.`);
}

/** Posts a job. A failure is thrown with its problem document as the cause. */
export async function post(
  form: HTMLFormElement,
  body: FormData,
  type: string,
  signal: AbortSignal,
): Promise<Response> {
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
  const access: Record<string, string> = token ? { Authorization: `Bearer ${token}` } : {};
  const outcome = form.nextElementSibling as Element;
  const place = outcome.querySelector("[aria-busy]")?.parentElement ?? outcome.firstElementChild ?? outcome;
  const response = await metered(place, access, (run) =>
    fetch(form.action, {
      method: "POST",
      body,
      headers: { ...access, Accept: type, [runHeader]: run },
      signal,
    }),
  ).catch((error) => (signal.aborted ? Promise.reject(error) : whyUnsent(form)));
  if (response.ok) return response;
  const problem: Problem | undefined = await response.json().catch(() => undefined);
  throw new Error(problem?.detail ?? `The server failed with status ${response.status}.`, { cause: problem });
}

function blame(form: HTMLFormElement, { message, cause }: Error): [(Element | null | undefined)[], string] {
  const { code, option = "", file, column, warnings = [] } = (cause ?? {}) as Partial<Problem>;
  if (code === "unauthorized") return [[tokenInput], message];
  const misplaced = misplacedFiles(form);
  if (code && misplaced.some(({ name }) => message.includes(name)))
    return [misplaced.map(({ input }) => input), misplaced.map((fault) => fault.message).join(" ")];
  const culprit =
    inputOf(form, option) ??
    [...form.querySelectorAll("input")].find(({ value }) => column && value.split(",").includes(column)) ??
    fileInputs(form).find((input) => filesIn(input).some(({ name }) => name === file));
  return [[culprit], [message, ...warnings.map((warning) => `Warning: ${warning.message}`)].join(" ")];
}

/** Marks the fields at fault, and returns the message. */
export function failure(form: HTMLFormElement, error: Error): HTMLElement {
  const [culprits, text] = blame(form, error);
  for (const culprit of culprits) {
    culprit?.setAttribute("aria-invalid", "true");
    culprit?.closest("details")?.setAttribute("open", "");
  }
  const respelt = respell(text, (name) => inputOf(form, name) !== null);
  return element("p", { className: "error", role: "alert" }, respelt);
}
