import { countOf } from "@areaframe/base";
import { type Footnote, marksOf, type ViewTable } from "../view/index.ts";
import { html, type Markup } from "./markup.ts";

/** Enough for every county of the United States in a main table, and for a large state in the others. */
const mostRows = { main: 4000, detail: 300 };

export function tableMarkup(
  { title, columns, rows, note, isDetail }: ViewTable,
  footnotes: Footnote[],
): Markup {
  const hasFlags = rows.some(({ flags }) => flags.length > 0);
  const shown = rows.filter(({ emphasis }, i) => i < mostRows[isDetail ? "detail" : "main"] || emphasis);
  const classes = columns.map(({ align }) => align === "right" && html` class="right"`);
  const body = shown.map(
    ({ cells, flags, emphasis }) =>
      html`<tr${emphasis && html` class="${emphasis}"`}>${cells.map(({ text }, i) => html`<td${classes[i]}>${text}</td>`)}${hasFlags && html`<td>${marksOf(flags, footnotes)}</td>`}</tr>\n`,
  );
  const left = rows.length - shown.length;
  return html`<div class="table${shown.length <= 30 && " short"}"><table><caption>${title}</caption>
<thead><tr>${columns.map((column, i) => html`<th scope="col"${classes[i]}>${column.title}</th>`)}${hasFlags && html`<th scope="col">notes</th>`}</tr></thead>
<tbody>${body}</tbody></table></div>
${note && html`<p class="note">${note}</p>`}
${left > 0 && html`<p class="note">${countOf(left, "more row")} not shown. The result saved as CSV has them all.</p>`}`;
}

export function footnotesMarkup(footnotes: Footnote[]): Markup {
  return html`${footnotes.map(({ mark, meaning }) => html`<p class="note"><b>${mark}</b> ${meaning}</p>`)}`;
}
