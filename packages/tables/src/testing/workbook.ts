import { strToU8, zipSync } from "fflate";

const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function relations(targets) {
  const items = targets.map(
    ([type, path], i) => `<Relationship Id="r${i}" Type="${office}/${type}" Target="${path}"/>`,
  );
  return `<Relationships>${items.join("")}</Relationships>`;
}

/** The XML of rows of numbers, texts and nulls. A text that starts with "<c" is a cell's XML. */
export function rowsXml(rows) {
  const cell = (value) => {
    if (value === null) return "<c/>";
    if (typeof value === "number") return `<c><v>${value}</v></c>`;
    return value.startsWith("<c") ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  return rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("");
}

/** A workbook of sheets `{name, rows or xml, state}`. Its styles 1 to 3 are a date, 00000 and 0.0 "days". */
export function workbook(sheets, strings = "") {
  const listed = sheets.map(
    ({ name = "Sheet1", state = "visible" }, i) => `<sheet name="${name}" state="${state}" r:id="r${i}"/>`,
  );
  const parts = {
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook xmlns:r="${office}"><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations([
      ...sheets.map((_, i) => ["worksheet", `worksheets/sheet${i}.xml`]),
      ["sharedStrings", "/xl/sharedStrings.xml"],
      ["styles", "styles.xml"],
    ]),
    "xl/sharedStrings.xml": `<sst>${strings}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="0.0 &quot;days&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
  };
  for (const [i, { rows, xml = rowsXml(rows) }] of sheets.entries()) {
    parts[`xl/worksheets/sheet${i}.xml`] = `<worksheet><sheetData>${xml}</sheetData></worksheet>`;
  }
  const files = Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]);
  return zipSync(Object.fromEntries(files), { mtime: "2024-01-01" });
}
