import { Random } from "@areaframe/core/statistics";
import { expect, test } from "vitest";
import { nextYear } from "../../../../core/src/change/testing/land.ts";
import { crops, simulateLand, unevenSample } from "../../../../core/src/small-area/testing/land.ts";
import { estimateYear } from "./testing/years.ts";

const before = simulateLand(crops["a rare crop"], 4);
const after = nextYear(before, 0.85, 1);

function tablesOf({ frame, cell, x, y }, drawn) {
  const placeOf = (own) => ({ county: `c${frame.area[own]}`, stratum: frame.stratum[own] });
  return {
    sample: drawn.map((i) => ({ segment: i, ...placeOf(cell[i]), x: x[0][i], wheat: y[i] })),
    frame: Array.from(frame.size, (size, own) => ({ ...placeOf(own), size, x: size * frame.means[0][own] })),
  };
}

test("the composite of a rare crop that moves about, whose interval falls short, comes with a warning", async () => {
  const random = new Random(1);
  for (let replicate = 0; replicate < 10; replicate++) {
    const drawn = before.members.flatMap((own, h) =>
      random.sample(own.length, unevenSample[h]).map((i) => own[i]),
    );
    const previous = await estimateYear(0, tablesOf(before, drawn));
    const { warnings } = await estimateYear(1, {
      ...tablesOf(after, drawn),
      previous,
      estimator: "composite",
    });
    expect(warnings.map(({ code }) => code).join()).toMatch(/long-tails|never-observed/);
  }
});
