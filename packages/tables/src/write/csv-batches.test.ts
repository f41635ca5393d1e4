import fc from "fast-check";
import { expect, test } from "vitest";
import { batchesToCsv, rowsToCsv } from "./index.ts";

const label = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.constantFrom("=1+1", "-5", 'a "b", c', "two\nlines", "Peña 🌽", "", "x".repeat(70_000), null),
);
const number = fc.oneof(fc.double(), fc.integer(), fc.nat(1000), fc.constantFrom(2 ** 31 - 1, 2 ** 31, -0));

test("batches give the bytes that their rows give as objects", () => {
  fc.assert(
    fc.property(
      fc.array(label, { minLength: 1 }),
      fc.array(fc.array(fc.tuple(fc.integer({ min: -1, max: 9 }), number), { minLength: 1 }), {
        minLength: 1,
      }),
      fc.constantFrom(0, 5000),
      (some, groups, padding) => {
        const labels = some.concat(Array(padding).fill("other"));
        const batches = groups.map((rows) => ({
          length: rows.length,
          columns: {
            "the, name": { labels, codes: Int32Array.from([...rows, [0]], ([code]) => code) },
            size: Float64Array.from([...rows, [0, 7]], ([, size]) => size),
          },
        }));
        const rows = groups.flat().map(([code, size]) => ({ "the, name": labels[code] ?? null, size }));
        const pieces = Array.from(batchesToCsv(batches), (piece) => piece.slice());
        expect(Buffer.concat(pieces).equals(Buffer.from(rowsToCsv(rows)))).toBe(true);
      },
    ),
    { seed: 1, numRuns: 150 },
  );
});
