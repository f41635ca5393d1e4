import { expect, test } from "vitest";
import { realYears } from "../../../../benchmarks/intervals/change.ts";
import { testNeeding } from "../../../../test/support/needs.ts";
import { allocate } from "../sampling/index.ts";
import { crops, simulateLand, unevenSample } from "../small-area/testing/land.ts";
import { nextYear } from "./testing/land.ts";
import { tryChange } from "./testing/study.ts";

testNeeding("../shared")(
  "the intervals hold Free State's real change, and the composite's are far narrower",
  () => {
    const years = realYears("free-state");
    const { change, compositeChange, independent } = tryChange(
      years,
      allocate(300, years[0].frame.stratumSize),
      0.8,
      500,
    );
    for (const { region, areas } of [change, compositeChange]) {
      expect(region.coverage).toBeGreaterThanOrEqual(0.93);
      expect(areas.coverage).toBeGreaterThanOrEqual(0.93);
    }
    expect(change.region.halfWidth).toBeLessThan(independent.region.halfWidth / 2);
    expect(compositeChange.region.halfWidth).toBeLessThan(change.region.halfWidth / 3);
  },
);

test("they hold in the fourth year of a simulated crop that moves about", () => {
  const years = [simulateLand(crops["a main crop"], 1)];
  while (years.length < 4) years.push(nextYear(years.at(-1), 0.3, years.length));
  const { change, compositeChange, compositeLevel } = tryChange(years, unevenSample, 0.8, 200);
  for (const { region, areas } of [change, compositeChange, compositeLevel]) {
    expect(region.coverage).toBeGreaterThanOrEqual(0.92);
    expect(areas.coverage).toBeGreaterThanOrEqual(0.92);
  }
});
