export { drawTables as pointsTables } from "./draw-tables.ts";
