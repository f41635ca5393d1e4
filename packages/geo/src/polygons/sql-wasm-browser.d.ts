declare module "sql.js/dist/sql-wasm-browser.js" {
  const initialise: import("sql.js").InitSqlJsStatic;
  export default initialise;
}

declare module "sql.js/dist/sql-wasm-browser.wasm" {
  const compiled: WebAssembly.Module;
  export default compiled;
}
