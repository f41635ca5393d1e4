import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { fayHerriot } from "./fay-herriot.ts";
import { modelAreas, oneGroup, skewedPlots, study } from "./testing/study.ts";

const textbook = { confidence: 0.95, interval: "textbook" };

test.each([1e-6, 1, 1e6])("with equal variances %d, A is the sample variance less that", (variance) => {
  // The values have the variance 2.5e6, about a large offset.
  const y = Float64Array.of(1, 2, 3, 4, 5).map((value) => 1e9 + 1000 * value);
  const { line } = fayHerriot({ y, variances: y.map(() => variance * 100), x: [], ...oneGroup(5) }, textbook);
  expectClose(line.areaVariance, Math.max(0, 2.5e6 - variance * 100), 1e-7);
});

test("intervals hold where A comes out as zero, and the textbook's do not", () => {
  const areas = modelAreas(30, 0.3);
  expect(study(areas, 300).coverageAtZero).toBeGreaterThan(0.93);
  expect(study(areas, 300, textbook).coverageAtZero).toBeLessThan(0.88);
});

test("intervals hold with eight sampled areas", () => {
  expect(study(modelAreas(10, 1), 300).coverage).toBeGreaterThan(0.95);
});

test("smoothing removes most of the bias of errors that follow their estimates", () => {
  const smoothed = study(skewedPlots(40), 150, { smooth: true });
  expect(smoothed.coverage).toBeGreaterThan(0.93);
  expect(Math.abs(smoothed.bias)).toBeLessThan(0.04);
  expect(study(skewedPlots(40), 150, textbook).bias).toBeLessThan(-0.15);
});
