import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { criticalValue, interpolatedCriticalValues } from "./student.ts";

// R 4.2: qt((1 + confidence) / 2, c(1, 2.5, 10, 119, 2000, 2001, 1e6, Inf))
const degrees = [1, 2.5, 10, 119, 2000, 2001, 1e6, Infinity];
test.each([
  [
    0.5,
    [
      1, 0.7850136829923, 0.69981206131243, 0.67655699831439, 0.67461243753102, 0.67461237620809,
      0.67448999553109, 0.67448975019608,
    ],
  ],
  [
    0.95,
    [
      12.706204736175, 3.5746548420037, 2.2281388519863, 1.9800998764569, 1.9611508260994, 1.9611502326224,
      1.9599663568141, 1.9599639845401,
    ],
  ],
  [
    0.999,
    [
      636.61924876879, 18.277893528132, 4.5868938587027, 3.3741665465295, 3.2953981367298, 3.2953956989744,
      3.2905364612487, 3.2905267314919,
    ],
  ],
])("critical values at %s equal R's", (confidence, expected) => {
  degrees.forEach((each, i) => {
    expectClose(criticalValue(confidence, each), expected[i], 1e-11);
  });
});

test("there is no critical value without a degree of freedom", () => {
  expect(criticalValue(0.95, 0)).toBeNaN();
});

test("interpolated critical values are within a millionth of the exact ones", () => {
  for (const confidence of [0.8, 0.95, 0.999]) {
    const quick = interpolatedCriticalValues(confidence);
    for (const degrees of [1, 1.003, 1.7, 2.31, 8.4, 55.5, 333.3, 1e5])
      expect(Math.abs(quick(degrees) / criticalValue(confidence, degrees) - 1)).toBeLessThan(1e-6);
  }
});
