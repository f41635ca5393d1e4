import type { SqlJsStatic } from "sql.js";
import initialise from "sql.js/dist/sql-wasm-inline.js";

/** This build of sql.js holds its own WebAssembly, so that a bundle needs no file beside it. */
export function loadSqlite(): Promise<SqlJsStatic | undefined> {
  return initialise();
}
