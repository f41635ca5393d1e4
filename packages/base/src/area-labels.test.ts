import { expect, test } from "vitest";
import { areaLabels } from "./area-labels.ts";

const labelsOf = (...names) => {
  const areas = names.map((_, k) => String(k + 1));
  const named = areas.flatMap((area, k) => (names[k] === null ? [] : [[area, names[k]]]));
  return [...areaLabels(areas, new Map(named)).values()];
};

test("only areas that would look alike are given their identifiers", () => {
  expect(labelsOf("Ford", "Clay", "Clay", null)).toEqual(["Ford", "Clay (2)", "Clay (3)", "4"]);
  expect(labelsOf("2", null)).toEqual(["2 (1)", "2"]);
  expect(new Set(labelsOf("Clay", "Clay", "Clay (1)")).size).toBe(3);
});
