import { inflateSync, strFromU8 } from "fflate";

/** A table's text, from the deflated bytes in base64 that build.ts writes. */
export function unpack(base64: string): string {
  // Node's own inflater is several times faster than one that has yet to be compiled.
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (zlib) return zlib.inflateRawSync(Buffer.from(base64, "base64")).toString();
  return strFromU8(inflateSync(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))));
}
