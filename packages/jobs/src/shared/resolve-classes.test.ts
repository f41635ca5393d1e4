import { expect, test } from "vitest";
import { resolveClasses } from "./resolve-classes.ts";

const names = new Map(
  Object.entries({
    1: "Corn",
    64: "Shrubland",
    152: "Shrubland",
    331: "Beaches, dunes, sands",
    9: "Beaches",
  }),
);

test("classes go by value or by name in any case, and a shared name means all its classes", () => {
  expect(resolveClasses([5, "CORN", "7", "shrubland", 1], names)).toEqual([5, 1, 7, 64, 152]);
});

test("a name that a list cut at its commas is joined again", () => {
  expect(resolveClasses(["Beaches", "dunes", "sands", "corn"], names)).toEqual([331, 1]);
  expect(resolveClasses(["Beaches", "corn"], names)).toEqual([9, 1]);
});

test("an unknown name is refused with the nearest, or with the way to give a legend", () => {
  expect(() => resolveClasses(["Cron"], names)).toThrow('Did you mean "Corn"?');
  expect(() => resolveClasses(["Corn"], new Map())).toThrow("--legend");
});
