import { describe, expect, test } from "vitest";
import { groundHectares } from "../polygons/index.ts";
import { polygonsOf, signedArea } from "../polygons/rings.ts";
import { box, collection, polygon, readObject } from "../polygons/testing/layers.ts";
import {
  attempt,
  crsFromGeoKeys,
  groundAreaScale,
  longitudeLatitude,
  parseCrs,
  reprojectPolygons,
  Unsupported,
} from "./index.ts";
import { transformBetween } from "./projection.ts";
import systems from "./testing/systems.json" with { type: "json" };

function place(crs, [longitude, latitude]) {
  const warnings = [];
  const { x, y } = transformBetween(longitudeLatitude, crs, (code) => warnings.push(code))(
    longitude,
    latitude,
  );
  return { x, y, warnings };
}

async function moved(geometry, from, to, tolerance = 0.01) {
  const { polygons, crs } = await readObject(geometry, { crs: from });
  const warnings = [];
  const set = await reprojectPolygons(polygons, crs, await parseCrs(to), tolerance, (code) =>
    warnings.push(code),
  );
  return { set, polygons, warnings };
}

describe("parseCrs", () => {
  test.each([
    "5070",
    " epsg:5070 ",
    "urn:ogc:def:crs:EPSG::5070",
    "urn:ogc:def:crs:EPSG:6.6:5070",
    "http://www.opengis.net/def/crs/EPSG/0/5070",
    "+init=epsg:5070",
  ])("reads %s as a code", async (text) => {
    expect(await parseCrs(text)).toMatchObject({ name: "EPSG:5070", geographic: false });
  });

  test("reads CRS84 as longitude and latitude", async () => {
    expect(await parseCrs("urn:ogc:def:crs:OGC:1.3:CRS84")).toEqual(longitudeLatitude);
  });

  test.each(["EPSG:99999", "Albers", "+proj=nothing", 'PROJCS["cut'])(
    "refuses %s, and quotes it",
    async (text) => {
      await expect(parseCrs(text)).rejects.toThrow(`"${text}" is unknown or not supported`);
    },
  );

  // The points come from GDAL, by testing/record_systems.py. Where a datum is shifted, GDAL may choose another shift.
  test.each(systems)("puts a point in EPSG:$code where GDAL does, however it is written", async (system) => {
    for (const text of [`EPSG:${system.code}`, ...Object.values(system.texts)]) {
      const { x, y, warnings } = place(await parseCrs(text), system.from);
      expect(Math.hypot(x - system.to[0], y - system.to[1]), text).toBeLessThan(system.warning ? 10 : 0.001);
      expect(warnings, text).toEqual(system.warning ? [system.warning] : []);
    }
  });

  // From `gdaltransform -s_srs EPSG:4326 -t_srs EPSG:8044`, and `gdalsrsinfo -o wkt_esri EPSG:8044`.
  test.each([
    "EPSG:8044",
    'PROJCS["Gusterberg_Grid_Ferro",GEOGCS["Gusterberg(Ferro)",DATUM["Gusterberg_(Ferro)",SPHEROID["Zach_1812",6376045.0,310.0]],PRIMEM["Ferro",-17.6666666666667],UNIT["Degree",0.0174532925199433]],PROJECTION["Cassini"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",31.8041805555556],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",48.0384638888889],UNIT["Meter",1.0]]',
  ])("knows a grid that counts southward and westward by its name (%#)", async (text) => {
    const { x, y, warnings } = place(await parseCrs(text), [13.974, 49.408]);
    expect(Math.hypot(x + 152267.318, y - 11861.802)).toBeLessThan(0.01);
    expect(warnings).toEqual(["datum-shift-unknown"]);
  });

  test("shifts a geographic system that only shares the ellipsoid of WGS 84", async () => {
    const { x, y, warnings } = place(await parseCrs("6990"), [35, 31.9]);
    // From `gdaltransform -s_srs EPSG:4326 -t_srs EPSG:6990`; 1e-5° is about a metre.
    expect(Math.hypot(x - 34.9993013925692, y - 31.8996301506573)).toBeLessThan(1e-5);
    expect(warnings).toEqual(["datum-shift-approximate"]);
  });

  test("warns that it knows no shift for a bare old ellipsoid", async () => {
    expect(place(await parseCrs("+proj=utm +zone=33 +ellps=intl"), [15, 45]).warnings).toEqual([
      "datum-shift-unknown",
    ]);
  });
});

describe("crsFromGeoKeys", () => {
  const projected = { GTModelTypeGeoKey: 1, ProjectedCSTypeGeoKey: 32767 };
  const albers = {
    ...projected,
    ProjCoordTransGeoKey: 11,
    ProjStdParallel1GeoKey: 29.5,
    ProjStdParallel2GeoKey: 45.5,
    ProjNatOriginLongGeoKey: -96,
    ProjNatOriginLatGeoKey: 23,
  };
  const illinois = [
    [-89.5, 38.2],
    [563405.744197456, 1704516.76715205],
  ];
  // Each pair is the input and output of `gdaltransform -s_srs EPSG:4326 -t_srs SYSTEM`.
  test.each([
    ["a code", { ...projected, ProjectedCSTypeGeoKey: 5070 }, ...illinois],
    ["Albers by its parameters", { ...albers, GeographicTypeGeoKey: 4269 }, ...illinois],
    [
      "an ellipsoid by its axes",
      { ...albers, GeogSemiMajorAxisGeoKey: 6378137, GeogInvFlatteningGeoKey: 298.257222101 },
      ...illinois,
    ],
    [
      "Esri's citation",
      {
        GTModelTypeGeoKey: 32767,
        GeographicTypeGeoKey: 4269,
        PCSCitationGeoKey: `ESRI PE String = ${systems[0].texts.WKT1_ESRI}`,
      },
      ...illinois,
    ],
    [
      "a false origin in US feet",
      {
        ...projected,
        GeographicTypeGeoKey: 4269,
        ProjCoordTransGeoKey: 8,
        ProjLinearUnitsGeoKey: 9003,
        ProjStdParallel1GeoKey: 41 + 2 / 60,
        ProjStdParallel2GeoKey: 40 + 40 / 60,
        ProjFalseOriginLatGeoKey: 40 + 10 / 60,
        ProjFalseOriginLongGeoKey: -74,
        ProjFalseOriginEastingGeoKey: 984250,
      },
      [-73.9, 40.8],
      [1011936.48501758, 230754.368302453],
    ],
    [
      "a code in another unit",
      { ...projected, ProjectedCSTypeGeoKey: 32616, ProjLinearUnitsGeoKey: 9002 },
      [-88.2, 40.1],
      [1304844.64707493, 14565440.6767777],
    ],
    [
      "a UTM zone on a datum",
      { ...projected, ProjectionGeoKey: 16136, GeogGeodeticDatumGeoKey: 6326 },
      [34.5, -13.2],
      [662547.549248997, 8540260.90685928],
    ],
    [
      "polar stereographic",
      { ...projected, GeographicTypeGeoKey: 4326, ProjCoordTransGeoKey: 15, ProjNatOriginLatGeoKey: -71 },
      [60.5, -72.4],
      [1677049.31685586, 948828.851155443],
    ],
    [
      "the MODIS grid",
      { ...projected, ProjCoordTransGeoKey: 24, GeogSemiMajorAxisGeoKey: 6371007.181 },
      [25, 55],
      [1594471.54131594, 6115727.85871588],
    ],
  ])("reads %s", async (_, keys, from, to) => {
    const { x, y } = place(await crsFromGeoKeys(keys), from);
    expect(Math.hypot(x - to[0], y - to[1])).toBeLessThan(0.001);
  });

  test.each([
    null,
    {},
    albers,
    { ...projected, GeographicTypeGeoKey: 4326 },
    { ...albers, GeographicTypeGeoKey: 4269, ProjLinearUnitsGeoKey: 9099 },
  ])("does not guess at what the keys leave out (%#)", async (keys) =>
    expect(await attempt(crsFromGeoKeys(keys))).toSatisfy((read) => !read || read instanceof Unsupported),
  );
});

describe("reprojectPolygons", () => {
  test("returns the very set between equivalent systems, even on a datum that needs a grid", async () => {
    for (const {
      code,
      to: [x, y],
      texts,
    } of systems) {
      const { set, polygons, warnings } = await moved(
        polygon(box(x, y, x + 900, y + 900)),
        texts.WKT1_ESRI,
        `EPSG:${code}`,
      );
      expect(set === polygons && warnings.length === 0, `EPSG:${code}`).toBe(true);
    }
  });

  test("bends a parallel to within the tolerance", async () => {
    const { set } = await moved(polygon(box(-100, 40, -92, 41)), "4326", "5070", 0.5);
    const back = transformBetween(await parseCrs("5070"), longitudeLatitude, () => {});
    const [[ring]] = polygonsOf(set, 0);
    for (let at = 0; at + 2 < ring.length; at += 2) {
      const { x, y } = back((ring[at] + ring[at + 2]) / 2, (ring[at + 1] + ring[at + 3]) / 2);
      const degreesOff = Math.min(...[x + 100, x + 92, y - 40, y - 41].map(Math.abs));
      expect(degreesOff * 111_000).toBeLessThan(0.51);
    }
    expect(ring.length / 2).toBeLessThan(600);
  });

  test("gives neighbours the same vertices along the edge that they share", async () => {
    const [start, end] = [
      [-101.3, 33.7],
      [-88.9, 44.1],
    ];
    const pair = collection(polygon([start, end, [-101, 44]]), polygon([end, start, [-89, 34]]));
    const { set } = await moved(pair, "4326", "5070");
    const [first, second] = [0, 1].map((feature) => polygonsOf(set, feature)[0][0]);
    const points = (ring) =>
      Array.from({ length: ring.length / 2 }, (_, i) => [ring[2 * i], ring[2 * i + 1]]);
    const shared = points(first).findIndex(([x]) => x === second[0]) + 1;
    expect(shared).toBeGreaterThan(100);
    expect(points(second).slice(0, shared).reverse()).toEqual(points(first).slice(0, shared));
  });

  test("names a feature that has no place in the target, or is torn by it", async () => {
    const near = polygon(box(-89, 38, -88, 39));
    await expect(moved(collection(near, polygon(box(2, 0, 4, 1))), "4326", "32616")).rejects.toThrow(
      /^Feature 2 .*EPSG:32616/,
    );
    await expect(moved(collection(near, polygon(box(80.3, 30, 90, 40))), "4326", "5070")).rejects.toThrow(
      /^Feature 2 /,
    );
  });

  test("cuts a polygon at the antimeridian", async () => {
    const { set } = await moved(polygon(box(8e5, 1e6, 9e5, 11e5)), "32660", "4326", 1e-7);
    expect(polygonsOf(set, 0).map(([ring]) => Math.abs(signedArea(ring)) < 1)).toEqual([true, true]);
    // Recorded as the ground areas below are.
    expect((await groundHectares(set, longitudeLatitude))[0]).toBeCloseTo(997750.885, 0);
  });

  test("closes a polygon around a pole", async () => {
    const { set } = await moved(polygon(box(-5e5, -5e5, 5e5, 5e5)), "3031", "4326", 1e-6);
    expect((await groundHectares(set, longitudeLatitude))[0] / 105450288.98).toBeCloseTo(1, 6);
  });
});

// From GDAL: each box after Segmentize and Transform to an equal-area system (EPSG:6933, or 6932 at the pole), then Area.
describe.each([
  ["4326", [-103, 32, -102, 33], 1042147.611435],
  ["3857", [-11430000, 3850000, -11429000, 3851000], 70.675501387],
  ["32616", [200000, 4400000, 201000, 4401000], 99.859247988],
  ["2263", [1e6, 2e5, 1001000, 201000], 9.290386007],
  ["+proj=sinu +R=6371007.181", [1594000, 6115000, 1595000, 6116000], 100.453409598],
  ["3031", [-5e5, -5e5, 5e5, 5e5], 105450288.98],
  ["5070", [0, 0, 1000, 1000], 100],
])("ground area in %s", (system, [west, south, east, north], hectares) => {
  test("of a polygon", async () => {
    const { polygons, crs } = await readObject(polygon(box(west, south, east, north)), { crs: system });
    expect((await groundHectares(polygons, crs))[0] / hectares).toBeCloseTo(1, 6);
  });

  test("of a grid of pixels", async () => {
    const scale = await groundAreaScale(await parseCrs(system));
    const [side, width, height] = [41, east - west, north - south];
    const scales = Array.from({ length: side ** 2 }, (_, i) => {
      const [x, y] = [
        west + (((i % side) + 0.5) * width) / side,
        south + ((Math.floor(i / side) + 0.5) * height) / side,
      ];
      return typeof scale === "number" ? scale : scale(x, y);
    });
    const total = (scales.reduce((sum, value) => sum + value) * width * height) / side ** 2;
    expect(total / 1e4 / hectares).toBeCloseTo(1, 5);
  });
});

test("the whole globe has the area of the WGS 84 ellipsoid", async () => {
  const { polygons, crs } = await readObject(polygon(box(-180, -90, 180, 90)));
  // 510,065,621.724 km², from the ellipsoid's axes.
  expect((await groundHectares(polygons, crs))[0] / 51006562172.4).toBeCloseTo(1, 10);
});
