import { createHash } from "node:crypto";

export function sha256(contents: string | Uint8Array): string {
  return createHash("sha256").update(contents).digest("hex");
}

/** Visits, in order, every number, text and block of bytes in a value that survives a structured clone. */
function forEachLeaf(value: unknown, visit: (label: string, bytes?: Uint8Array) => void): void {
  if (typeof value !== "object" || value === null) {
    visit(typeof value === "string" ? JSON.stringify(value) : `${typeof value} ${value}`);
  } else if (ArrayBuffer.isView(value)) {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    visit(`${value.constructor.name} ${bytes.length}`, bytes);
  } else if (value instanceof ArrayBuffer || value instanceof SharedArrayBuffer) {
    forEachLeaf(new Uint8Array(value), visit);
  } else if (value instanceof Date || value instanceof RegExp) {
    visit(`${value.constructor.name} ${value.valueOf()}`);
  } else {
    visit("(");
    const items = Symbol.iterator in value ? (value as Iterable<unknown>) : Object.entries(value);
    for (const item of items) forEachLeaf(item, visit);
    visit(")");
  }
}

/** A digest that is the same for values with the same contents. */
export function digestOf(value: unknown): string {
  const hash = createHash("sha256");
  forEachLeaf(value, (label, bytes) => {
    hash.update(`${label},`);
    if (bytes) hash.update(bytes);
  });
  return hash.digest("hex");
}

/** About how much memory a value takes. */
export function bytesOf(value: unknown): number {
  let total = 0;
  forEachLeaf(value, (label, bytes) => {
    total += 8 + (bytes ?? label).length;
  });
  return total;
}
