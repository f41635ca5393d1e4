export { type CsvColumn, CsvKernel } from "./lines.ts";
