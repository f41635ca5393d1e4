/** Options that are given together. The land is simulated, in pixels of one hectare, and the figures are worked by hand. */
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { codesOf } from "../count/testing/count.ts";
import { areaOf, draw, estimate, labelled } from "../point-design/testing/study.ts";

const repeat = (count, record) => Array(count).fill(record);
/** 40 rows of 50 pixels. */
const mapOf = (valueOfRow, { name = "map.tif", Pixels = Uint8Array } = {}) => ({
  name,
  bytes: tiff({
    width: 50,
    height: 40,
    pixels: Pixels.from({ length: 2000 }, (_, i) => valueOfRow(Math.floor(i / 50))),
    transform: [0, 100, 0, 1_500_000, 0, -100],
  }),
});
const classOfRow = (row) => [41, 42, 52, 71][Math.floor(row / 10)];
const raster = mapOf(classOfRow);

describe("--dates", () => {
  const frame = ["a", "b"].map((name) => ({ class: name, hectares: 100 }));
  const given = { reference: undefined, dates: "t1,t2", map: "map", frame };
  const point = (id, map, ...seen) => seen.map(([t1, t2]) => ({ id, map, t1, t2 }));
  const lossOf = ({ details }) => details.transitions.find(({ from, to }) => from === "a" && to === "b");

  test.for([
    ["majority", 25],
    ["share", 25 * (2 / 3 + 1 / 3) + 50 / 3],
  ])("with --disputes %s settles each date by itself", async ([disputes, lost]) => {
    const sample = [
      ...point(1, "a", "ab", "ab", "aa"),
      ...point(2, "a", "aa", "aa", "ab"),
      ...point(3, "a", "aa", "bb"),
      ...point(4, "a", "aa"),
      ...point(5, "b", "bb", "ab", "bb"),
      ...point(6, "b", "bb"),
    ];
    const result = await estimate({ ...given, sample, point: "id", disputes });
    expectClose(lossOf(result).estimate, lost);
    expectClose(result.rows.find((row) => row.variable === "b" && row.measure === "change").estimate, lost);
    const told = result.warnings.filter(({ code }) => code === "labels-disagree");
    expect(told.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^The labels of 2 points disagree at "t1" .* --reference "t1"/),
      expect.stringMatching(/^The labels of 3 points disagree at "t2" .* --reference "t2"/),
    ]);
  });

  test("tells rows apart by --map, as one date does", async () => {
    const once = [..."abaabbab"].flatMap((map, id) => point(id, map, id % 3 ? `${map}${map}` : "ab"));
    const plain = await estimate({ ...given, sample: once });
    const twice = await estimate({ ...given, sample: [...once, ...once] });
    expect(lossOf(twice)).toEqual(lossOf(plain));
    expect(codesOf(twice)).toContain("points-joined");
    const sample = [...once, ...point(0, "b", "bb")];
    await expect(estimate({ ...given, sample, point: "id" })).rejects.toThrow("is also the point of");
  });

  test("takes a row of --count for so many points", async () => {
    const cells = [
      { map: "a", t1: "a", t2: "a", n: 7 },
      { map: "a", t1: "a", t2: "b", n: 3 },
      { map: "b", t1: "b", t2: "b", n: 5 },
      { map: "b", t1: "b", t2: "a", n: 0 },
    ];
    const sample = cells.flatMap(({ n, ...cell }) => repeat(n, cell));
    const counted = await estimate({ ...given, sample: cells, count: "n" });
    expect(counted.rows).toEqual((await estimate({ ...given, sample })).rows);
    expectClose(lossOf(counted).estimate, 30);
  });
});

describe("--classes, with a design that has groups", async () => {
  const design = await draw({ raster, classes: "forest=41..43,open=*", n: 200, seed: 1 });
  const sample = await labelled(design, raster);

  test.for(["all=41..43+52+71", "all=forest+open", "all=41+42+*"])("joins them as %s", async (classes) =>
    expectClose(areaOf(await estimate({ sample, design, classes }), "all").estimate, 2000),
  );

  test("renames one", async () => {
    const result = await estimate({ sample, design, classes: "trees=41..43,rest=*" });
    expectClose(areaOf(result, "trees").estimate, 1000);
    expectClose(result.details.overallAccuracy.estimate, 1);
  });

  test.for(["forest=41,other=*", "woody=41+42+52,other=*", "shrub=52"])("cannot part one as %s", (classes) =>
    expect(estimate({ sample, design, classes })).rejects.toThrow(/--classes parts "(forest|open)"/),
  );
});

describe("--continuous, with a design", () => {
  const shareOfRow = (row) => [1, 0.75, 0.25, 0][Math.floor(row / 10)];
  const shares = mapOf(shareOfRow, { name: "shares.tif", Pixels: Float32Array });
  const study = async (options) => {
    const design = await draw({ raster, n: 200, seed: 1, ...options });
    return {
      design,
      sample: await labelled(
        design,
        mapOf((row) => 4 * shareOfRow(row)),
      ),
    };
  };
  const inShares = ({ design, sample }) => ({
    design,
    sample: sample.map(({ point, label }) => ({ point, label: label / 4 })),
    continuous: true,
  });

  test.for(["1=41..43,0=*", "forest=41..43,open=*"])(
    "of the groups %s keeps the map's shares",
    async (classes) => {
      const { details } = await estimate({ ...inShares(await study({ classes })), raster: shares });
      expectClose(details.overallAccuracy.estimate, 1);
    },
  );

  test("along borders gives the area alone", async () => {
    const drawn = await study({ borders: [42] });
    const result = await estimate(inShares(drawn));
    expectClose(
      areaOf(result, "label").estimate,
      drawn.sample.reduce((total, { weight, label }) => total + (weight * label) / 4, 0),
    );
    expect(result.details.overallAccuracy.estimate).toBeNull();
  });

  test("reads --map with decimal commas", async () => {
    const { sample, ...given } = inShares(await study());
    const lines = sample.map(({ point, label }) => `${point};${label};${label}`.replaceAll(".", ","));
    const bytes = new TextEncoder().encode(["point;label;cover", ...lines].join("\n"));
    const { details } = await estimate({ ...given, sample: { name: "labels.csv", bytes }, map: "cover" });
    expectClose(details.overallAccuracy.estimate, 1);
  });
});

describe("a VRT whose tile has changed since the draw", async () => {
  const text = `<VRTDataset rasterXSize="50" rasterYSize="40"><SRS>EPSG:5070</SRS>
    <GeoTransform>0, 100, 0, 1500000, 0, -100</GeoTransform><VRTRasterBand dataType="Byte" band="1"><SimpleSource>
    <SourceFilename relativeToVRT="1">map.tif</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>`;
  const mosaicOf = (tile) => [{ name: "map.vrt", bytes: new TextEncoder().encode(text) }, tile];
  const design = await draw({ raster: mosaicOf(raster), n: 40, seed: 1 });
  const sample = await labelled(design, raster);
  const swapped = mapOf((row) => classOfRow(row < 20 ? 19 - row : row));
  const lastPixel = { name: "map.tif", bytes: raster.bytes.with(16 + 1999, 41) };

  test.for([swapped, lastPixel])("is judged as it now is, in case %#", async (tile) => {
    const [mosaic, plain] = await Promise.all(
      [mosaicOf(tile), tile].map((own) => estimate({ sample, design, raster: own })),
    );
    expect(mosaic.rows).toEqual(plain.rows);
    expectClose(mosaic.details.overallAccuracy.estimate, tile === swapped ? 0.5 : 1);
  });

  test.for([swapped, lastPixel])("gives no top-up, in case %#", (tile) =>
    expect(draw({ raster: mosaicOf(tile), design, add: 10 })).rejects.toThrow(
      /does not give the points|are there now/,
    ),
  );

  test("and one that has not is the design's own map", async () => {
    const { rows, details } = await estimate({ sample, design, raster: mosaicOf(raster) });
    expect(rows).toEqual((await estimate({ sample, design })).rows);
    expect(details.strata).toBeUndefined();
  });
});
