import fc from "fast-check";
import { expect, test } from "vitest";
import { CsvKernel } from "./index.ts";

function miswritten(values) {
  const lines = Buffer.from(new CsvKernel().lines([Float64Array.from(values)], values.length))
    .toString()
    .split("\n");
  return values.filter((value, i) => lines[i] !== String(value));
}

function withNeighbours(value) {
  const [bits] = new BigInt64Array(Float64Array.of(value).buffer);
  return [...new Float64Array(BigInt64Array.from([-2n, -1n, 0n, 1n, 2n], (step) => bits + step).buffer)];
}

test("numbers at and beside the powers of two and of ten are written as String writes them", () => {
  const powers = Array.from({ length: 120 }, (_, i) => [2 ** (i - 50), Number(`1e${i - 50}`)]).flat();
  const longest = -0.0000012345678901234567;
  expect(miswritten([0, -0, 2 ** 31 - 1, longest, ...powers.flatMap(withNeighbours)])).toEqual([]);
});

test("so are fractions of every size and length, their neighbours, and those halfway between two decimals", () => {
  const draws = fc.sample(fc.noBias(fc.tuple(fc.maxSafeNat(), fc.nat(16), fc.nat(24))), {
    seed: 1,
    numRuns: 20_000,
  });
  const values = draws.flatMap(([digits, length, size]) => [
    ...withNeighbours(Number(((digits / 2 ** 53) * 10 ** (size - 7)).toPrecision(length + 1))),
    Math.floor(digits / 2 ** (3 * length)) / 2 ** size,
    (digits % 100_000) * 0.09,
    -digits / 2 ** (size + 30),
    (digits % 10 ** (length + 1)) * (size % 2 ? -1 : 1),
  ]);
  expect(miswritten(values)).toEqual([]);
});

test("so are fractions that come again, with either sign and among many others", () => {
  const hectares = Array.from({ length: 3000 }, (_, pixels) => (pixels * 900) / 10_000);
  const again = hectares.flatMap((value, i) => [value, -value, hectares[i >> 1], value / 3]);
  expect(miswritten(again)).toEqual([]);
});

test("so is any other double", () => {
  const any = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { seed: 1, numRuns: 5000 });
  expect(miswritten(any)).toEqual([]);
});
