import { describe, expect, test } from "vitest";
import { JobContext } from "../framework/context.ts";
import { classesAtPoints } from "./at-points.ts";
import { countZones } from "./count.ts";
import { deriveMap } from "./derived.ts";
import { openMap } from "./map.ts";
import { classTotals } from "./table.ts";
import { filesOf, plainClasses, randomCase } from "./testing/plain-rules.ts";

async function derive(layers, rules) {
  const context = new JobContext(Object.fromEntries(layers.map((layer) => [layer.name, filesOf(layer)])), {});
  const opened = [];
  for (const { name } of layers) opened.push({ name, map: await openMap(context, name, {}) });
  return { context, map: await deriveMap(context, opened, rules) };
}

async function pixelsByClass({ context, map }) {
  const { classes, tables } = await countZones(context, map, { layers: {}, tables: { cells: [] } });
  const totals = classTotals(tables.cells, "pixels");
  return Object.fromEntries(classes.map((name, place) => [name, totals[place]]));
}

const row = (name, values, more) => ({
  name,
  width: values.length,
  height: 1,
  pixels: Uint8Array.from(values),
  nodata: 0,
  ...more,
});

async function classesOf(layers, ...rules) {
  const { context, map } = await derive(layers, rules);
  const x = Array.from({ length: map.width }, (_, column) => column + 0.5);
  const classes = await classesAtPoints(context, map, { x, y: x.map(() => -0.5), crs: map.crs });
  return classes.map((name) => (name === "nodata" ? "-" : name)).join("");
}

test.each([1, 2, 3, 4, 5, 6])(
  "random rules give a plain twin's counts and classes at points: seed %i",
  async (seed) => {
    const { layers, rules } = randomCase(seed, 540, 90);
    const expected = plainClasses(layers, rules);
    const derived = await derive(
      layers,
      rules.map(({ text }) => text),
    );
    const names = Array.from(expected, (value) => String(value || "nodata"));
    const counts = {};
    for (const name of names) counts[name] = (counts[name] ?? 0) + 1;
    expect(await pixelsByClass(derived)).toEqual(counts);
    const places = Array.from({ length: 2000 }, (_, i) => (i * 7919) % names.length);
    const points = {
      x: places.map((at) => (at % 540) + 0.5),
      y: places.map((at) => -Math.floor(at / 540) - 0.5),
      crs: derived.map.crs,
    };
    expect(await classesAtPoints(derived.context, derived.map, points)).toEqual(
      places.map((at) => names[at]),
    );
  },
);

describe("no data", () => {
  const layers = [row("a", [1, 1, 2, 2, 0, 1]), row("b", [1, 0, 0, 2, 2, 2])];

  test("comes only from a rule that is tried", async () => {
    expect(await classesOf(layers, "x: a = 2", "y: b = 2", "rest")).toBe("3-11-2");
  });

  test("can be asked for, and is unlike no value", async () => {
    expect(await classesOf(layers, "x: b = nodata or b != 1", "rest")).toBe("211111");
    expect(await classesOf(layers, "x: b in (nodata, 1)")).toBe("111---");
    expect(await classesOf(layers, "x: b != 2 and (b = nodata or a = 1)", "rest")).toBe("1222-2");
  });

  test("is never near", async () => {
    expect(await classesOf([row("a", [0, 1, 1, 1, 2])], "edge: a = 1 and near(a != 1, 1)", "rest")).toBe(
      "-2212",
    );
  });
});

test("a number is equal to what a file of Float32 stores for it", async () => {
  const layer = row("a", [0, 0, 0], { pixels: Float32Array.of(0.29, 0.3, 0.31) });
  expect(await classesOf([layer], "low: a < 0.3", "at: a <= 0.3", "rest")).toBe("123");
});

test("a mark of missing data in a layer is warned of, though no class shows it", async () => {
  const derived = await derive(
    [row("cover", [0, 0], { pixels: Int16Array.of(-9999, 50) })],
    ["open: cover < 30", "rest"],
  );
  await pixelsByClass(derived);
  expect(derived.context.warningsSoFar).toMatchObject([
    { code: "suspect-nodata", message: expect.stringContaining("-9999") },
  ]);
});

test.each([
  [
    ["x: befor = 2"],
    `--class 'x: »befor« = 2', at character 4: There is no layer "befor". Did you mean "before"?`,
  ],
  [
    ["loss: before = 2", "y: near(los, 2)"],
    '»los«, 2)\', at character 9: There is no earlier class "los". Did you mean "loss"?',
  ],
  [["x: near(y, 1)", "y"], "only the classes before its own"],
  [["x: before"], "A layer is no condition"],
  [['x: before = "Forest"'], "has no class of this name"],
  [["x: before + 1 = 2"], "no arithmetic"],
  [["x: before in (5..1)"], "»5..1«"],
  [["x: near(before = 1, 1.5)"], "whole number of pixels"],
  [["x: near(before = 1, 200)", "y: near(x, 51)"], "reaches 251 pixels"],
  [["x: process.exit(1)"], "no meaning here"],
  [["x: constructor = 1"], "There is no layer"],
  [["before = 2"], "a rule with no name"],
  [["rest", "x: before = 1"], "must come last"],
  [["x: before = 1", "x: before = 2"], "An earlier class has this name"],
  [Array.from({ length: 251 }, (_, i) => `c${i}: before = ${i}`), "251 classes, and the limit is 250"],
])("a faulty rule is pointed to: %#", async (rules, message) => {
  await expect(derive([row("before", [1])], rules)).rejects.toThrow(message);
});

test("a layer that lies elsewhere is refused", async () => {
  await expect(derive([row("a", [1]), row("b", [1], { left: 50 })], ["x"])).rejects.toThrow(
    'covers none of "a"',
  );
});
