export { drawTables as averageTables } from "./draw-tables.ts";
