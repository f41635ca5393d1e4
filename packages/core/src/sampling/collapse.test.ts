import { expect, test } from "vitest";
import { collapseLoneStrata, loneStrata } from "./collapse.ts";

function groupsOf(names, sampleSizes, sizes = names.map(() => 10)) {
  return collapseLoneStrata({ names, sizes, sampleSizes }).map((group) =>
    group.map((h) => names[h]).join("+"),
  );
}

test("a lone stratum joins the next by name, and the last joins the one before", () => {
  expect(groupsOf(["20", "9", "11"], [3, 1, 3])).toEqual(["9+11", "20"]);
  expect(groupsOf(["a", "b", "c"], [3, 3, 1])).toEqual(["a", "b+c"]);
  expect(groupsOf(["a", "b", "c", "d", "e"], [1, 1, 1, 1, 1])).toEqual(["a+b", "c+d+e"]);
});

test("a stratum taken whole is neither lone nor a partner", () => {
  expect(loneStrata({ names: ["a", "b", "c"], sizes: [1, 9, 9], sampleSizes: [1, 1, 2] })).toEqual([1]);
  expect(groupsOf(["a", "b", "c"], [1, 4, 2], [10, 4, 10])).toEqual(["a+c", "b"]);
});
