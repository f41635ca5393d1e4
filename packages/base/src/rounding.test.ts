import { expect, test } from "vitest";
import { formatNumber, formatToError } from "./rounding.ts";
import { printable } from "./text.ts";

test.each([
  [916_927_110, 58_169_381, "917,000,000"],
  [21_157.76, 3141.65, "21,200"],
  [122.582519, 9.25, "122.6"],
  [-0.004, 1.5, "0.0"],
  [1234.5678, 0, "1,235"],
  [null, 1, "–"],
])("%s with an error of %s reads %s", (value, se, expected) => {
  expect(formatToError(value, se)).toBe(expected);
});

test("a number keeps its whole part and loses trailing zeros", () => {
  expect([1200, 0.5, 0.000123456, -1234567.8].map((value) => formatNumber(value))).toEqual([
    "1,200",
    "0.5",
    "0.0001235",
    "-1,234,568",
  ]);
});

test("escapes and direction marks are spelt out", () => {
  expect(printable("a\x1b[2J\u202eb\x9b")).toBe("a\\x1b[2J\\u202eb\\x9b");
});
