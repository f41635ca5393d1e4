/** Stands for load-sqlite.ts in workerd, which refuses to compile bytes: there the module comes compiled. */
import type { SqlJsStatic } from "sql.js";
import initialise from "sql.js/dist/sql-wasm-browser.js";
import compiled from "sql.js/dist/sql-wasm-browser.wasm";

export function loadSqlite(): Promise<SqlJsStatic | undefined> {
  // sql.js takes workerd for a browser's worker, and reads its address as it starts.
  const lacksAddress = !("location" in globalThis);
  if (lacksAddress) Object.assign(globalThis, { location: { href: "" } });
  try {
    return initialise({
      instantiateWasm(imports, receive) {
        const instance = new WebAssembly.Instance(compiled, imports);
        receive(instance);
        return instance.exports;
      },
    });
  } finally {
    if (lacksAddress) Reflect.deleteProperty(globalThis, "location");
  }
}
