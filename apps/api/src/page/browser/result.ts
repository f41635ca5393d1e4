/** A result as elements, arranged as on the command line. */
import { countOf, type Result } from "@areaframe/base";
import { type Footnote, footnotesOf, marksOf, tablesOf, type ViewTable } from "@areaframe/report/view";
import { element } from "./element.ts";

const mostRowsShown = 200;

function tableElement({ title, columns, rows, note }: ViewTable, footnotes: Footnote[]): HTMLElement {
  const hasFlags = rows.some(({ flags }) => flags.length > 0);
  const head = columns.map((column) => element("th", { className: column.align }, column.title));
  const body = rows.slice(0, mostRowsShown).map(({ cells, flags, emphasis = "" }) =>
    element(
      "tr",
      { className: emphasis },
      cells.map(({ text }, i) => element("td", { className: columns[i].align }, text)),
      hasFlags && element("td", {}, marksOf(flags, footnotes)),
    ),
  );
  const rest = `The first ${mostRowsShown} of ${countOf(rows.length, "row")}. Save the result to see them all.`;
  return element(
    "figure",
    {},
    element("figcaption", {}, title),
    element(
      "div",
      { className: "scroll", tabIndex: 0 },
      element(
        "table",
        {},
        element("thead", {}, element("tr", {}, head, hasFlags && element("th", {}, "notes"))),
        element("tbody", {}, body),
      ),
    ),
    note && element("p", { className: "note" }, note),
    rows.length > mostRowsShown && element("p", { className: "note" }, rest),
  );
}

/** `actions` go between the words and the tables, where a long table cannot bury them. */
export function resultElements(result: Result, actions: HTMLElement): HTMLElement[] {
  const [answer, ...more] = result.details.summary;
  const tables = tablesOf(result).filter(({ isDetail }) => !isDetail);
  const footnotes = footnotesOf(result, tables);
  return [
    element("p", { className: "answer" }, answer),
    element("p", {}, more.join(" ")),
    ...result.warnings.map(({ message }) => element("p", { className: "warning" }, `Warning: ${message}`)),
    actions,
    ...tables.map((table) => tableElement(table, footnotes)),
    ...footnotes.map(({ mark, meaning }) => element("p", { className: "note" }, `${mark}: ${meaning}`)),
  ];
}
