/** A result in the page: its report, and the files that can be made of it without running the job again. */
import type { Declaration, Result } from "@areaframe/base";
import { resultToXlsx } from "@areaframe/report/workbook";
import { resultToCsv, resultToJson } from "@areaframe/tables/write";
import { optionName, respell } from "../respell.ts";
import { element } from "./element.ts";

export interface Outcome {
  result: Result;
  declared: Declaration;
  report: string;
  command: string;
}

export async function outcomeOf(response: Response, declared: Declaration): Promise<Outcome> {
  const parts = await response.formData();
  const [json, report, command] = await Promise.all(
    ["json", "html", "command"].map((name) => (parts.get(name) as File).text()),
  );
  return { result: JSON.parse(json), declared, report: respelt(report), command };
}

/** A layer is not among these, since only the server can find its shapes. */
export const writers: Record<string, ((outcome: Outcome) => BlobPart | Promise<BlobPart>) | undefined> = {
  json: ({ result }) => resultToJson(result),
  csv: ({ result, declared }) => resultToCsv(result, declared.rows),
  xlsx: workbookOf,
  html: ({ report }) => report,
};

function isOption(name: string): boolean {
  return document.querySelector(`form [name="${CSS.escape(name)}"]`) !== null;
}

/** Words advice for the page, where a button draws a plan. Any other whole command stays as it can be typed. */
function respellAdvice(text: string): string {
  const [advice, ...command] = text
    .replace(/^To draw it: .*/, "To draw it, press Next above the report in areaframe's page.")
    .split(/(?=areaframe [a-z]+ .*--)/);
  return respell(advice, isOption) + command.join("");
}

/** The report in the form's names, as it is both shown and saved. */
function respelt(source: string): string {
  const report = new DOMParser().parseFromString(source, "text/html");
  for (const line of report.querySelectorAll("h1, li, p, figcaption span")) {
    for (const node of line.childNodes)
      if (node.nodeType === Node.TEXT_NODE) node.nodeValue = respellAdvice(node.nodeValue ?? "");
  }
  for (const term of report.querySelectorAll("h2 + dl > dt")) term.textContent = optionName(term.textContent);
  return `<!doctype html>\n${report.documentElement.outerHTML}\n`;
}

function workbookOf({ result, declared, command }: Outcome): BlobPart | Promise<BlobPart> {
  const details = { ...result.details, summary: result.details.summary.map(respellAdvice) };
  const warnings = result.warnings.map((warning) => ({
    ...warning,
    message: respellAdvice(warning.message),
  }));
  return resultToXlsx({ ...result, details, warnings }, declared, { command });
}

/** The report as its own document, as tall as its contents. `signal` tells when it has left the page. */
export function reportFrame(report: string, signal: AbortSignal): HTMLIFrameElement {
  const frame = element("iframe", { title: "The report", className: "report" });
  // No script runs in it. It shares our origin only so that its height can be read.
  frame.sandbox.add("allow-same-origin");
  // In a `srcdoc`, the report's links to its own parts would lead to this page.
  const address = URL.createObjectURL(new Blob([report], { type: "text/html" }));
  const observer = new ResizeObserver(([{ target }]) => {
    frame.style.height = `${Math.ceil(target.getBoundingClientRect().height)}px`;
  });
  frame.addEventListener("load", () => {
    if (frame.contentDocument) observer.observe(frame.contentDocument.documentElement);
  });
  signal.addEventListener("abort", () => {
    observer.disconnect();
    URL.revokeObjectURL(address);
  });
  frame.src = address;
  return frame;
}
