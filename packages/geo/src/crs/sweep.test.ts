/** A sample of scripts/crs-sweep, whose record.py recorded PROJ's side, and what no list of codes reaches. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { systems } from "#crs-tables/systems";
import { crsFromGeoKeys, groundAreaScale, longitudeLatitude, parseCrs } from "./index.ts";
import { transformBetween } from "./projection.ts";
import { compare } from "./testing/compare.ts";

const sample = readFileSync(new URL("testing/sweep-sample.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const textsOf = (code) => sample.find((system) => system.code === code).texts;
const refused = { "EPSG:2218": /West.Orientated/, "ESRI:54050": /Fuller/ };

async function move(from, to, point, bounds) {
  const warnings = [];
  const warn = (code) => warnings.push(code);
  const { x, y } = transformBetween(await parseCrs(from), await parseCrs(to), warn, bounds)(...point);
  return { x, y, warnings };
}

test.each(sample)("$code, $name, is where PROJ puts it or is refused by name", async (system) => {
  for (const text of [system.code, ...Object.values(system.texts)]) {
    const { outcome, metres, detail } = await compare(system, text);
    if (refused[system.code])
      expect([outcome, detail]).toEqual(["refused", expect.stringMatching(refused[system.code])]);
    else {
      expect(outcome, text).toMatch(/agrees|warns/);
      expect(metres, text).toBeLessThan(outcome === "warns" ? 25 : 2);
    }
  }
});

test.each([4326, 4258, 4269, 3857, 3035, 5070, 6350, 32601, 32760, 26923, 25828])(
  "the shortcut for EPSG:%i is the table's definition",
  async (code) => {
    const { definition } = await parseCrs(String(code));
    expect(systems).toContain(`\n${code}||${definition.replace("datum", "ellps")}\n`);
  },
);

describe("a vertical system is passed over", () => {
  const { wkt1, wkt2, prj } = textsOf("EPSG:7899");
  const esri = 'VERTCS["AHD",VDATUM["AHD"],PARAMETER["Vertical_Shift",0.0],UNIT["Foot",0.3048]]';
  test.each([
    "EPSG:7899+5711",
    "EPSG:7899+EPSG:5711",
    "urn:ogc:def:crs,crs:EPSG::7899,crs:EPSG::5711",
    "http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/7899&2=http://www.opengis.net/def/crs/EPSG/0/5711",
    `${prj},${esri}`,
    `${prj.slice(0, -1)},${esri}]`,
    `COMPD_CS["both",${wkt1},VERT_CS["AHD",VERT_DATUM["AHD",2005],UNIT["foot",0.3048]]]`,
    `COMPOUNDCRS["both",${wkt2},VERTCRS["AHD",VDATUM["AHD"],CS[vertical,1],AXIS["h",up]]]`,
  ])("form %#", async (text) =>
    expect((await parseCrs(text)).definition).toBe((await parseCrs("7899")).definition),
  );

  test.each([
    ["7415", "28992"],
    ["4979", "4326"],
  ])("in EPSG:%s", async (code, horizontal) =>
    expect(await move(code, horizontal, [15, 45])).toEqual({
      x: expect.closeTo(15, 3),
      y: expect.closeTo(45, 3),
      warnings: [],
    }),
  );
});

describe("datums", () => {
  const datum73 = textsOf("EPSG:27493").prj;

  test("two unlisted ones on one ellipsoid are not taken for one", async () => {
    const [first, second] = ["D_Here", "D_There"].map((name) => datum73.replace(/(D|GCS)_Datum_73/g, name));
    expect((await move(first, second, [0, 0])).warnings).toEqual(["datum-shift-unknown"]);
    expect((await move(first, first, [0, 0])).warnings).toEqual([]);
  });

  test("a bare ellipsoid is taken for the other's datum, with a warning", async () => {
    expect(await move("+proj=longlat +ellps=intl", "4230", [3, 45])).toEqual({
      x: expect.closeTo(3, 9),
      y: expect.closeTo(45, 9),
      warnings: ["datum-shift-unknown"],
    });
  });

  test("one datum under two prime meridians needs no shift", async () => {
    expect((await move("27572", "4275", [6e5, 22e5])).warnings).toEqual([]);
  });

  test("a GeoTIFF's citation names one", async () => {
    const crs = await crsFromGeoKeys({
      GTModelTypeGeoKey: 2,
      GeogCitationGeoKey: "GCS Name = GCS_Datum_73|Datum = D_Datum_73|Ellipsoid = International_1924|",
      GeogEllipsoidGeoKey: 7022,
    });
    expect(crs.datum).toBe((await parseCrs("27493")).datum);
  });

  // The shifts are those of EPSG's transformations 1175, 1176 and 1187.
  test.each([
    [[-107, 44], "-8,159,175"],
    [[-150, 62], "-5,135,172"],
    [[-99, 19], "-12,130,190"],
  ])("NAD27 at %j gets the shift of its region", async (point, shift) => {
    const { x, y } = await move(`+proj=longlat +ellps=clrk66 +towgs84=${shift}`, "4326", point);
    expect(await move("4267", "4326", point, [...point, ...point])).toEqual({
      x: expect.closeTo(x, 8),
      y: expect.closeTo(y, 8),
      warnings: ["datum-grid-missing"],
    });
  });
});

describe("nothing is dropped in silence", () => {
  const { prj } = textsOf("ESRI:54009");
  const withParameters = (text) => prj.replace('Mollweide"],', `Sinusoidal"],${text},`);

  test("a sphere that parameters give is the figure projected", async () => {
    const modis = withParameters('PARAMETER["semi_major",6371007.181],PARAMETER["semi_minor",6371007.181]');
    // From `gdaltransform -s_srs EPSG:4326 -t_srs "+proj=sinu +R=6371007.181"`.
    const { x, y } = await move("4326", modis, [25, 55]);
    expect(Math.hypot(x - 1594471.541, y - 6115727.859)).toBeLessThan(0.01);
  });

  test.each([
    [withParameters('PARAMETER["Twist",3]'), /"World_Mollweide" .* parameter "Twist"/],
    [withParameters('PARAMETER["Scale_Factor",2]'), /parameter "Scale_Factor"/],
    [withParameters('PARAMETER["Central_Meridian",east]'), /no number for "Central_Meridian"/],
    ['LOCAL_CS["site",UNIT["metre",1]]', /"site" .* neither a map projection/],
    ["4807", /\(NTF \(Paris\)\) .* degrees/],
    ["4978", /neither a map projection/],
    ["2244", /Indiana East.* withdrawn .* EPSG:2965/],
    ["+proj=utm +zone=33 +ellps=bessle", /"\+ellps=bessle"/],
    ["+proj=utm +zone=33 +datum=ED50", /"\+datum=ED50"/],
    ["+proj=utm +zone=33 +units=feet", /"\+units=feet"/],
    ["+proj=utm +datum=WGS84", /utm/],
    ["+proj=tmerc +lon0=9", /"\+lon0=9"/],
    ["+proj=tmerc +lon_0=9d30", /"\+lon_0=9d30"/],
    ["+proj=wintri", /projection "wintri"/],
  ])("refusal %#", (text, message) => expect(parseCrs(text)).rejects.toThrow(message));

  test("an exponent's plus sign is no new parameter", async () => {
    expect((await move("4326", "+proj=tmerc +x_0=4e+06 +datum=WGS84", [0, 0])).x).toBeCloseTo(4e6, 3);
  });
});

// PROJ cannot read Esri's code for Hammer's. From `proj +proj=hammer +R=6378137`.
test("Hammer's projection is PROJ's", async () => {
  const { x, y } = await move("4326", "ESRI:54044", [25, 55]);
  expect(Math.hypot(x - 1793111.6, y - 5915804.208)).toBeLessThan(0.01);
});

test("a homolosine pixel has its ground area, even at the edge of a lobe", async () => {
  const crs = await parseCrs("ESRI:54052");
  const { x, y } = transformBetween(longitudeLatitude, crs, () => {})(-20.0001, -0.0001);
  // On the equator a sphere of the major axis overstates areas by the squared eccentricity.
  expect((await groundAreaScale(crs))(x, y)).toBeCloseTo(1 - 0.00669438, 7);
});

test("Madagascar's approximate Laborde grid is where PROJ puts it", async () => {
  // cs2cs from +proj=longlat +ellps=intl to EPSG:29702's definition.
  const { x, y } = await move("+proj=longlat +ellps=intl", "EPSG:29702", [47.5, -19]);
  expect(Math.hypot(x - 511854.94, y - 788600.35)).toBeLessThan(1);
});

test("Belgium's older Lambert warns that programs differ on it", async () => {
  expect((await move("EPSG:4313", "EPSG:31300", [4.4, 50.8])).warnings).toEqual(["projection-disputed"]);
});
