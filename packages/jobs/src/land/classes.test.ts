import { expect, test } from "vitest";
import { groupsOf, parseClasses } from "./classes.ts";

const names = new Map(
  Object.entries({
    1: "Corn",
    64: "Shrubland",
    152: "Shrubland",
    331: "Beaches, dunes, sands",
    9: "Beaches",
  }),
);

const resolveClasses = (items, legend) =>
  groupsOf(parseClasses(items, legend), []).map(({ name }) => Number(name));
const groups = (text, found, legend = names) =>
  Object.fromEntries(
    groupsOf(parseClasses(text.split(","), legend), found).map(({ name, classes }) => [name, classes.join()]),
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

test("a range holds the map's classes within it, and * the rest that is mapped", () => {
  const found = ["1", "5", "26", "41", "43", "90", "nodata"];
  expect(groups("corn=1+26,forest=41..43,other=*", found)).toEqual({
    corn: "1,26",
    forest: "41,43",
    other: "5,90",
  });
  expect(groups("other=*,a=41 .. 50+corn", found)).toEqual({ a: "1,41,43", other: "5,26,90" });
  expect(groups("5..42", found)).toEqual({ 5: "5", 26: "26", 41: "41" });
  expect(groups("a=1,a=5", found)).toEqual({ a: "1,5" });
});

test("a legend's names may hold every sign of the grammar", () => {
  const legend = new Map([...names, ["7", "Trees >=15%, open"], ["8", "Wheat + soy"]]);
  expect(groups("Trees >=15%, open,wheat + soy", [], legend)).toEqual({ 7: "7", 8: "8" });
  expect(groups("a=Wheat + soy+Beaches, dunes, sands+1,b=Trees >=15%, open", [], legend)).toEqual({
    a: "8,331,1",
    b: "7",
  });
});

test.for([
  ["corn=1,26", /names no group for 26/],
  ["1+26", /no name for "1\+26"/],
  ["a=1+", /cannot be "a=1\+"/],
  ["=1", /cannot call a group ""/],
  ["nodata=1", /cannot call a group "nodata"/],
  ["a=*,b=*", /Only one can take the rest/],
  ["43..41", /Write it as 41..43/],
  ["a=1+Cron", /names "Cron".*Did you mean "Corn"/],
])("%s is refused", ([text, message]) => expect(() => groups(text, [])).toThrow(message));
