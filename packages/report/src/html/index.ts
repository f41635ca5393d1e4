import {
  type Confidential,
  confidentialIn,
  countOf,
  flagOf,
  type InputRecord,
  marksText,
  type Result,
  warningText,
} from "@areaframe/base";
import { figuresOf } from "../figures/index.ts";
import { declarationOf, estimatorsIn, footnotesOf, tablesOf, type ViewTable } from "../view/index.ts";
import { noteOn, withoutParts } from "./confidential.ts";
import { html, Markup } from "./markup.ts";
import { methodOf } from "./methods.ts";
import { styles } from "./styles.ts";
import { footnotesMarkup, tableMarkup } from "./tables.ts";

export interface ReportSettings {
  /** The command that repeats the job. */
  command?: string;
}

/** A result as one page that needs no script, no network and no other file. */
export function resultToHtml(whole: Result, { command }: ReportSettings = {}): string {
  const withheld = confidentialIn(whole, declarationOf(whole));
  const result = withoutParts(whole, withheld);
  const { job, details, warnings } = result;
  const [answer, ...more] = details.summary;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>areaframe ${job}</title>
<style>${new Markup(styles)}</style>
</head>
<body>
<header>
<p>areaframe ${job}</p>
<h1>${answer}</h1>
<ul>${more.map((sentence) => html`<li>${sentence}</li>`)}</ul>
${warnings.length > 0 && html`<p class="alert">Read the <a href="#warnings">${countOf(warnings.length, "warning")}</a> before you use these figures.</p>`}
</header>
<main>
<section class="figures">${figuresOf(result)}</section>
${tablesSection(result, withheld)}
${warnings.length > 0 && html`<h2 id="warnings">Warnings</h2><ul class="warnings">${warnings.map((warning) => html`<li>${warningText(warning)}</li>`)}</ul>`}
<h2>Method</h2>
${methodOf(result, declarationOf(result)).map((paragraph) => html`<p>${paragraph}</p>`)}
<h2>To repeat it</h2>
<dl><dt>version</dt><dd>areaframe ${details.version}</dd>${details.seed !== undefined && details.options.seed === undefined && html`<dt>seed</dt><dd>${details.seed}</dd>`}${settingsOf(details.options)}</dl>
${command && html`<pre>${command}</pre>`}
${inputsSection(details.inputs)}
</main>
</body>
</html>
`.source;
}

function tablesSection(result: Result, withheld: Confidential[]): Markup {
  const all = tablesOf(result);
  // Without the rows, the tables of details are all that there is to show.
  const hasRows = !withheld.some(({ part }) => part === "rows");
  const folded = all.filter(({ isDetail }) => isDetail && hasRows);
  const shown = all.filter((table) => !folded.includes(table));
  const withNotes = (tables: ViewTable[]): Markup => {
    const footnotes = footnotesOf(result, tables);
    return html`${tables.map((table) => tableMarkup(table, footnotes))}${footnotesMarkup(footnotes)}`;
  };
  return html`${shown.length > 0 && html`<h2>${shown.length > 1 ? "Tables" : "Table"}</h2>`}
${withNotes(shown)}
${withheld.map((part) => html`<p class="note">${noteOn(part)}</p>`)}
${folded.length > 0 && html`<details><summary>${countOf(folded.length, "more table")}${hasOthers(shown, folded) && ", with the other estimators"}</summary>${withNotes(folded)}</details>`}`;
}

function hasOthers(shown: ViewTable[], folded: ViewTable[]): boolean {
  const seen = estimatorsIn(shown);
  return [...estimatorsIn(folded)].some((name) => !seen.has(name));
}

function inputsSection(inputs: readonly InputRecord[] = []): Markup | false {
  const lines = inputs.map(
    (input) => html`${input.name}, ${countOf(input.size, "byte")}\n  ${marksText(input)}\n`,
  );
  return (
    inputs.length > 0 &&
    html`<details><summary>${countOf(inputs.length, "input file")}, by size and SHA-256${inputs.some(({ etag }) => etag) && " or ETag"}</summary><pre>${lines}</pre></details>`
  );
}

function settingsOf(options: Record<string, unknown>): Markup[] {
  return Object.entries(options)
    .filter(([, value]) => value !== false)
    .map(([name, value]) => {
      const items =
        typeof value === "object" && !Array.isArray(value) ? [JSON.stringify(value)] : [value].flat();
      // Rules and expressions hold commas of their own.
      const text = items.join(items.some((item) => /[ ,]/.test(String(item))) ? "; " : ", ");
      return html`<dt>${flagOf(name).slice(2)}</dt><dd>${text}</dd>`;
    });
}
