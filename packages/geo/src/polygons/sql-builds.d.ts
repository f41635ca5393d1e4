declare module "sql.js/dist/*.js" {
  const initialise: import("sql.js").InitSqlJsStatic;
  export default initialise;
}

declare module "sql.js/dist/sql-wasm-browser.wasm" {
  const compiled: WebAssembly.Module;
  export default compiled;
}
