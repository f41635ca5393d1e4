declare module "sql.js/dist/sql-wasm-inline.js" {
  const initialise: import("sql.js").InitSqlJsStatic;
  export default initialise;
}
