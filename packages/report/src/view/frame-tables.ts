export { drawTables as frameTables } from "./draw-tables.ts";
