import { readFileSync } from "node:fs";
import { AreaframeError, memorySource } from "@areaframe/base";
import { expect } from "vitest";
import { readTable } from "../read.ts";

export function sourceOf(contents, name = "t") {
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : new Uint8Array(contents);
  return memorySource({ name, bytes });
}

/** A `warn` function with the codes and messages that it has been given. */
export function warningLog() {
  const codes = [];
  const messages = [];
  const warn = (code, message) => {
    codes.push(code);
    messages.push(message);
  };
  return { codes, messages, warn };
}

export function labelsOf(table, column) {
  const { names, codes } = table.labels(column);
  return [...codes].map((code) => names[code]);
}

/** Reads text or bytes as a table named "t". */
export async function read(contents, options = {}) {
  const log = warningLog();
  const table = await readTable(sourceOf(contents), { warn: log.warn, ...options });
  return {
    ...log,
    table,
    numbers: (column) => [...table.numbers(column)],
    labels: (column) => labelsOf(table, column),
    records: () => Array.from({ length: table.rowCount }, (_, row) => table.record(row)),
  };
}

/** The AreaframeError with which reading these contents, and then using them, ends. */
export async function refusal(contents, use = (_table) => {}, options = {}) {
  const error = await read(contents, options)
    .then(({ table }) => void use(table))
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(AreaframeError);
  return error;
}

export function fixture(name) {
  return new Uint8Array(readFileSync(new URL(`../fixtures/${name}`, import.meta.url)));
}
