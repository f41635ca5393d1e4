import { memorySource } from "@areaframe/base";
import fc from "fast-check";
import { expect, test } from "vitest";
import { liftCoordinates } from "./index.ts";

const lift = (json, stretch) =>
  liftCoordinates(memorySource({ name: "a.json", bytes: Buffer.from(json) }), stretch);
const polygon = '{"type":"Polygon", "coordinates" : [[[1.5,-2e3,7],[30,4]], [[0.1234567890123456789,6]]]}';
const owned = '{"coordinates":[[[8,9]]],"a\\"":"\\\\","b":NaN}';
const text = `[{"properties":${owned},"geometry":${polygon}},{"coordinates":[[[[1,2]]],[[[3,4]]]]},{"coordinates":[5,6]}]`;

test("a polygon's coordinates are lifted wherever the stretches end, and all else is left", () => {
  const rest = `[{"properties":${owned.replace("NaN", '"" ')},"geometry":{"type":"Polygon", "\u007f":0 }},{"\u007f":6 },{"coordinates":[5,6]}]`;
  for (let stretch = 1; stretch <= text.length; stretch++) {
    const lifted = lift(text, stretch);
    expect(Buffer.from(lifted.rest).toString()).toBe(rest);
    expect([...lifted.values]).toEqual([1.5, -2000, 30, 4, Number("0.1234567890123456789"), 6, 1, 2, 3, 4]);
    expect([...lifted.marks]).toEqual([1, 0, 4, 6, -1, -2, 2, 6, 8, -1, 10, -1, -2]);
  }
});

test("damaged text gives the same in stretches as whole", () => {
  const edit = fc.tuple(fc.nat(text.length), fc.nat(3), fc.constantFrom(...'"\\[]{},:-.e0N\0 ', ""));
  const agrees = (edits, stretch) => {
    const damaged = edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text);
    expect(lift(damaged, stretch)).toEqual(lift(damaged));
  };
  const stretches = fc.integer({ min: 1, max: text.length });
  fc.assert(fc.property(fc.array(edit, { maxLength: 3 }), stretches, agrees), { seed: 1, numRuns: 500 });
});
