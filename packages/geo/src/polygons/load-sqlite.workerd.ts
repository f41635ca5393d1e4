import type { SqlJsStatic } from "sql.js";
import initialise from "sql.js/dist/sql-wasm-browser.js";
import compiled from "sql.js/dist/sql-wasm-browser.wasm";

/** workerd refuses to compile bytes at run time: there the module comes compiled. */
export function loadSqlite(): Promise<SqlJsStatic> {
  // sql.js takes workerd for a browser's worker, and asks for its address as it starts. Nothing is fetched.
  const standIn = "location" in globalThis ? undefined : { href: "" };
  if (standIn) Reflect.set(globalThis, "location", standIn);
  const loading = initialise({
    instantiateWasm(imports, receive) {
      const instance = new WebAssembly.Instance(compiled, imports);
      receive(instance);
      return instance.exports;
    },
  });
  if (standIn) Reflect.deleteProperty(globalThis, "location");
  return loading;
}
