/** The expected values are those of the rules' trial code in numpy, which fixtures/record.py saved. */
import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { cases } from "./fixtures/expected.json" with { type: "json" };
import {
  allocateForMargin,
  binomialQuantile,
  borderGuesses,
  expectedMargin,
  guessedShares,
  planForMargin,
  planForMargins,
  steeredPoints,
  updatedShare,
} from "./index.ts";

const expectAll = (actual, expected) => expected.forEach((value, h) => void expectClose(actual[h], value));

test.each(cases)("the planning rules on the strata $areas", (own) => {
  const { areas, guesses, other, targets, points, hits } = own;
  const [problem, second] = [guesses, other].map((shares) => ({ areas, shares, z: 1.96 }));
  const least = areas.map(() => 10);
  const zones = Object.values(borderGuesses);
  expectAll(
    guessedShares(
      areas.map((area, h) => [{ area, share: zones[h] }]),
      areas[0] + areas[1],
    ),
    guesses,
  );
  expectClose(expectedMargin(problem, points), own.margin);
  expectAll(allocateForMargin(problem, 600, least), own.allocated);
  expectAll(planForMargin(problem, targets[0], least), own.planned);
  expectAll(planForMargins([problem, second], targets, least), own.several);
  const shares = guesses.map((guess, h) => updatedShare(guess, hits[h], points[h]));
  expectAll(shares, own.updated);
  expectAll(steeredPoints({ ...problem, shares }, points, 1.3), own.steered);
});

test("binomial quantiles are R's qbinom", () => {
  const quantiles = (n, p) => [0.01, 0.3, 0.5, 0.99].map((u) => binomialQuantile(u, n, p));
  expect([quantiles(20, 0.1), quantiles(100_000, 0.6), quantiles(500, 0.001)]).toEqual([
    [0, 1, 2, 6],
    [59639, 59919, 60000, 60360],
    [0, 0, 0, 3],
  ]);
});
