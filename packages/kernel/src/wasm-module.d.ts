/** What `#wasm/NAME` exports: the compiled assembly/NAME, compiled on first use where the runtime allows. */
export default function compiled(): WebAssembly.Module;
