import { expect, test } from "vitest";
import { Random, sum } from "../statistics/index.ts";
import { extendSelection } from "./index.ts";

test.each([[[6, 12, 18]], [[10, 11, 13]], [[3, 20, 27]]])(
  "rounds that bring a stratum of unequal pixels to %j points give each its share of the area",
  (totals) => {
    // The cosines of latitudes from 0° to 70°: far more uneven than any real stratum.
    const areas = Array.from({ length: 40 }, (_, i) => Math.cos((i / 39) * 1.22));
    const stratum = { pixels: areas.length, area: sum(areas) };
    const random = new Random(1);
    const draws = 8000;
    const found = areas.map(() => 0);
    for (let i = 0; i < draws; i++) {
      const keys = areas.map((area) => random.uniform() / area);
      const order = [...areas.keys()].sort((a, b) => keys[a] - keys[b]);
      let selected = [];
      for (const total of totals) {
        const drawn = new Set(selected.map(({ index }) => index));
        selected = extendSelection(
          order.map((pixel) => areas[pixel]),
          drawn,
          total,
          stratum,
          random.uniform(),
        );
        const now = new Set(selected.map(({ index }) => index));
        if (now.size !== total || [...drawn].some((index) => !now.has(index)))
          throw new Error("The rounds are not nested.");
      }
      for (const { index } of selected) found[order[index]]++;
    }
    const scores = areas.map((area, pixel) => {
      const chance = (totals[2] * area) / stratum.area;
      return (found[pixel] - draws * chance) / Math.sqrt(draws * chance * (1 - chance));
    });
    // qchisq(0.999, 40) in R.
    expect(sum(scores.map((score) => score ** 2))).toBeLessThan(73.4);
  },
);
