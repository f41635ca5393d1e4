import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { expectClose } from "./close.ts";
import { root } from "./command.ts";

/** The cases under test/cases whose names start so. Their answers were computed in exact fractions. */
export function casesOf(prefix = "") {
  const names = readdirSync(join(root, "test/cases")).filter((name) => name.startsWith(prefix));
  return names.map((name) => {
    const folder = join(root, "test/cases", name);
    return { name, folder, ...JSON.parse(readFileSync(join(folder, "expected.json"), "utf8")) };
  });
}

/** Expects each expected row, found by its area and estimator, to match to a relative 1e-9. */
export function expectRows(rows, expectedRows) {
  for (const { area = null, estimator, components = {}, ...figures } of expectedRows) {
    const found = rows.filter((row) => row.area === area && row.estimator === estimator);
    expect(found, `${area} ${estimator}`).toHaveLength(1);
    for (const [name, value] of Object.entries(figures)) {
      expectClose(found[0][name], value, 1e-9, `${area} ${estimator} ${name}`);
    }
    for (const [name, value] of Object.entries(components)) {
      expectClose(found[0].components[name], value, 1e-9, `${estimator} ${name}`);
    }
  }
}
