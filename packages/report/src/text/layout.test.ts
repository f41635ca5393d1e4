import { expect, test } from "vitest";
import { columnWidths, fit, widthOf } from "./layout.ts";

test("wide characters take two columns, and accents none", () => {
  expect(["Ness", "北海道", "Cafe\u0301", "🌽"].map(widthOf)).toEqual([4, 6, 4, 2]);
});

test("a long label keeps its start and its end", () => {
  expect(fit("Northwestern district 12", 10)).toBe("Northw… 12");
});

test("where room is short an expendable column goes, and numbers are never cut", () => {
  const columns = [
    { title: "area", align: "left" },
    { title: "estimate", align: "right" },
    { title: "n", align: "right", expendable: 1 },
  ];
  expect(columnWidths(columns, [["Northwestern district", "1,234,567,890", "12"]], 30)).toEqual([15, 13, 0]);
});
