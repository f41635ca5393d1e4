import { memorySource } from "@areaframe/base";
import fc from "fast-check";
import { expect, test } from "vitest";
import { boundsOf, groundHectares } from "./index.ts";
import { polygonsOf } from "./rings.ts";
import { scanGeoJson } from "./scan-geojson.ts";
import { box, collection, polygon, read, readObject } from "./testing/layers.ts";

const square = polygon(box(1, 2, 3, 4));
const corners = [1, 2, 3, 2, 3, 4, 1, 4];
const named = { type: "Feature", properties: { name: "Peña €" }, geometry: square };
const text = JSON.stringify(named);
const readText = (contents, options) => read("a.geojson", { "a.geojson": contents }, options);

test.each([
  ["a UTF-8 byte order mark", `\ufeff${text}`],
  ["UTF-16 with a mark", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16 without one", Buffer.from(text, "utf16le").swap16()],
  ["windows-1252", Buffer.from(text.replace("€", "\x80"), "latin1")],
  ["indents and CRLF", JSON.stringify(named, null, "\t").replaceAll("\n", "\r\n")],
  ["a list of features", `[${text}]`],
])("%s reads as the clean file does", async (_, contents) => {
  const { polygons, records, crs } = await readText(contents);
  expect([[...polygons.coordinates], records, crs.name]).toEqual([corners, [named.properties], "EPSG:4326"]);
});

test("text that is not UTF-8 is read as --encoding says, and otherwise with a warning", async () => {
  const bytes = Buffer.from(text.replace("Peña €", "\xcf\xee\xeb\xe5"), "latin1");
  expect(await readText(bytes, { encoding: "windows-1251" })).toMatchObject({
    records: [{ name: "Поле" }],
    warnings: [],
  });
  expect((await readText(bytes)).warnings).toMatchObject([{ code: "encoding-assumed" }]);
});

test.each([
  ["a bare geometry", square],
  [
    "an unclosed ring with a repeated vertex",
    polygon([
      [1, 2],
      [3, 2],
      [3, 2],
      [3, 4],
      [1, 4],
    ]),
  ],
  ["heights", polygon(box(1, 2, 3, 4).map((position) => [...position, 120, 7]))],
  [
    "empty and flat parts",
    {
      type: "MultiPolygon",
      coordinates: [
        [],
        [
          [
            [0, 0],
            [1, 1],
          ],
          box(5, 5, 6, 6),
        ],
        square.coordinates,
      ],
    },
  ],
  [
    "a collection with a stray line",
    {
      type: "GeometryCollection",
      geometries: [{ type: "LineString", coordinates: box(0, 0, 1, 1) }, square],
    },
  ],
])("%s gives the same square as text and as an object", async (_, geometry) => {
  expect([...(await readText(JSON.stringify(geometry))).polygons.coordinates]).toEqual(corners);
  expect([...(await readObject(geometry)).polygons.coordinates]).toEqual(corners);
});

test("properties that look like geometry are left alone", async () => {
  const properties = {
    note: '"coordinates":[[[1,2]]] \\',
    coordinates: [[[1, 2]]],
    inner: { geometry: square },
  };
  const { polygons, records } = await readText(JSON.stringify({ ...named, properties }));
  expect([[...polygons.coordinates], records]).toEqual([corners, [properties]]);
});

test("a bare NaN, as Python writes it, is an empty value", async () => {
  const { records } = await readText(text.replace('"Peña €"', 'NaN, "note": "NaN"'));
  expect(records).toEqual([{ name: "", note: "NaN" }]);
});

test("numbers are scanned to the same bits as JSON.parse gives", () => {
  const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`), { size: "large" });
  const written = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    fc.tuple(fc.integer({ min: -180, max: 180 }), digits(18)).map((parts) => parts.join(".")),
    fc.tuple(fc.integer(), digits(9), fc.constantFrom("", "E+2", "e-3")).map(([a, b, c]) => `${a}.${b}${c}`),
  );
  const scansExactly = (pairs) => {
    const json = `{"coordinates":[[${pairs.map((pair) => `[${pair}]`)}]]}`;
    const { lifted } = scanGeoJson(memorySource({ name: "a.json", bytes: Buffer.from(json) }));
    expect([...lifted.values.subarray(0, lifted.length)]).toEqual(JSON.parse(json).coordinates.flat(2));
  };
  fc.assert(
    fc.property(fc.array(fc.tuple(written, written), { minLength: 50, maxLength: 50 }), scansExactly),
    { seed: 1, numRuns: 60 },
  );
});

test.each([
  [{ type: "Point", coordinates: [1, 2] }, "is a point"],
  [{ type: "MultiLineString", coordinates: square.coordinates }, "is a set of lines"],
  [{ type: "GeometryCollection", geometries: [{ type: "Point", coordinates: [1, 2] }] }, "is a point"],
  [{ type: "MultiPolygon", coordinates: square.coordinates }, "has coordinates that are not nested"],
  [polygon([["1", "2"]]), "has a position that is not a pair of numbers"],
  [polygon(box(0, 0, 1e300, 1)), "has a vertex at (1e+300, 0)"],
  [{ ...square, crs: "EPSG:5070" }, 'is in "EPSG:5070", but others are in "EPSG:4326"'],
])("%j is refused by its feature", (geometry, problem) =>
  expect(readText(JSON.stringify({ ...collection(square, geometry), crs: "EPSG:4326" }))).rejects.toThrow(
    `a.geojson, feature 2 ${problem}`,
  ),
);

test("projected coordinates with no system are named as such, and read with one", async () => {
  const projected = polygon(box(500000, 1700000, 501000, 1701000));
  await expect(readObject(projected)).rejects.toThrow(/x 500000 to 501000.*look projected.*--zones-crs/);
  expect((await readObject(projected, { crs: "5070" })).crs.name).toBe("EPSG:5070");
});

test("latitude before longitude is named as such, and the remedy given works", async () => {
  const swapped = polygon(box(32, -103, 33, -102));
  const { message } = await readObject(swapped).catch((error) => error);
  const { polygons } = await readObject(swapped, {
    crs: /Latitude seems to come first.*"(.*)"/.exec(message)[1],
  });
  expect(boundsOf(polygons.coordinates)).toEqual([-103, 32, -102, 33]);
});

test("a polygon across the antimeridian is cut there with its hole, and a warning", async () => {
  const { polygons, crs, warnings } = await readObject(
    polygon(box(179, -17, -178, -16), box(-179.5, -16.8, -179, -16.2)),
  );
  expect(polygonsOf(polygons, 0).map((rings) => rings.map(boundsOf))).toEqual([
    [[179, -17, 180, -16]],
    [
      [-180, -17, -178, -16],
      [-179.5, -16.8, -179, -16.2],
    ],
  ]);
  expect(warnings).toMatchObject([{ code: "antimeridian" }]);
  const plain = await readObject(polygon(box(9, -17, 12, -16), box(10.5, -16.8, 11, -16.2)));
  expect((await groundHectares(polygons, crs))[0]).toBeCloseTo(
    (await groundHectares(plain.polygons, crs))[0],
    6,
  );
});

test("a choice of layer is an error where there is none to make", () =>
  expect(readText(text, { layer: "a" })).rejects.toThrow("Leave out --zones-layer"));
