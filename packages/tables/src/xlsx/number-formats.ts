import { type Cell, dateText } from "../cells.ts";
import { decodeEntities, visitXml } from "./xml.ts";

/** Turns a stored number into the cell that its user sees, where the two differ in meaning. */
export type NumberFormat = (value: number) => Cell;

/** The built-in formats of dates and times (ECMA-376 part 1, section 18.8.30), East Asian ones included. */
function isBuiltInDate(id: number): boolean {
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
}

/** The format of each cell style: a date is no quantity, and 1001 shown as 00000 is the identifier 01001. */
export function numberFormats(stylesXml: string, countsFrom1904: boolean): (NumberFormat | undefined)[] {
  const daysBefore1970 = countsFrom1904 ? 24_107 : 25_569;
  const asDate: NumberFormat = (days) =>
    dateText(new Date(Math.round((days - daysBefore1970) * 86_400) * 1000));
  const custom = new Map<number, NumberFormat | undefined>();
  const formats: (NumberFormat | undefined)[] = [];
  let section = "";
  visitXml(stylesXml, {
    open(name, attributes) {
      if (name === "numFmts" || name === "cellXfs") section = name;
      if (name === "numFmt" && section === "numFmts") {
        const { numFmtId, formatCode = "" } = attributes();
        const code = decodeEntities(formatCode).slice(0, 255);
        const isDate = /[dmyhs]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General|Standard/gi, ""));
        custom.set(Number(numFmtId), isDate ? asDate : /^00+$/.test(code) ? padded(code.length) : undefined);
      } else if (name === "xf" && section === "cellXfs") {
        const id = Number(attributes().numFmtId);
        formats.push(custom.has(id) ? custom.get(id) : isBuiltInDate(id) ? asDate : undefined);
      }
    },
    close(name) {
      if (name === section) section = "";
    },
  });
  return formats;
}

function padded(digits: number): NumberFormat {
  return (value) => (Number.isSafeInteger(value) && value >= 0 ? String(value).padStart(digits, "0") : value);
}
