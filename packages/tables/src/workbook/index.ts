export { noteSheets } from "../xlsx/note-sheets.ts";
export { rowSheet } from "./row-sheet.ts";
export { checkSheetSize, type Sheet, sheetsToXlsx } from "./write-xlsx.ts";
