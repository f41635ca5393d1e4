export type { Cell } from "./cells.ts";
export { crossingMark, type Identifiers, identifierKey, type Join, joinIdentifiers } from "./join.ts";
export type { Labels } from "./labels.ts";
export type { ReadOptions } from "./options.ts";
export { isWorkbook, readTable, tableFromRecords } from "./read.ts";
export { Table } from "./table.ts";
