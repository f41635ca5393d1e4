import { AreaframeError } from "@areaframe/base";
import { decodeUserText } from "@areaframe/base/user-text";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { groundHectares, simplifiedOutlines } from "./index.ts";
import { filesOf, read, readObject } from "./testing/layers.ts";

/** Set FUZZ_RUNS for a longer run. */
const settings = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 300), endOnFailure: true };
const punctuation = [...'[]{},:"\\-.e09 '].map((mark) => mark.charCodeAt(0));
const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 127, 128, 255), fc.constantFrom(...punctuation));

/** The bytes with a few changed, and one time in five cut short. */
function damage(bytes) {
  const place = fc.noBias(fc.nat(bytes.length - 1));
  const edits = fc.array(fc.tuple(place, byte), {
    minLength: 1,
    maxLength: 2 + (bytes.length >> 10),
    size: "max",
  });
  return fc.tuple(edits, place, fc.nat(4)).map(([changes, end, dice]) => {
    const copy = bytes.slice();
    for (const [at, value] of changes) copy[at] = value;
    return dice === 4 ? copy.subarray(0, end) : copy;
  });
}

function refusal(error) {
  if (error instanceof AreaframeError) return "refused";
  throw error;
}

const files = { ...filesOf("parcels"), ...filesOf("layers"), "parcels.zip": zipSync(filesOf("parcels")) };

test.each([
  ["parcels.shp", "parcels.shp"],
  ["parcels.shx", "parcels.shp"],
  ["parcels.dbf", "parcels.shp"],
  ["parcels.prj", "parcels.shp"],
  ["parcels.zip", "parcels.zip"],
  ["parcels.geojson", "parcels.geojson"],
  ["layers.gpkg", "layers.gpkg", "circles"],
  ["layers.gpkg", "layers.gpkg", "surfaces"],
])("a damaged %s gives a sound layer or a clear error (%#)", async (target, name, layer) => {
  let refusals = 0;
  const use = async (bytes) => {
    const { polygons, records, crs } = await read(name, { ...files, [target]: bytes }, { layer });
    expect(polygons.featureStarts).toHaveLength(records.length + 1);
    expect(polygons.ringStarts.at(-1)).toBe(polygons.coordinates.length / 2);
    expect((await groundHectares(polygons, crs)).every(Number.isFinite)).toBe(true);
    if (target === "parcels.prj")
      await simplifiedOutlines({ polygons, crs, ids: { names: ["a"], codes: [0] } });
  };
  const attempt = async (bytes) => {
    if (await use(bytes).catch(refusal)) refusals++;
  };
  await fc.assert(fc.asyncProperty(damage(files[target]), attempt), settings);
  expect(refusals).toBeGreaterThan(settings.numRuns / 20);
});

test("damaged GeoJSON is scanned just as JSON.parse reads it", async () => {
  const outcome = ({ polygons, records }) => ({ polygons, records });
  const agrees = async (bytes) => {
    let root;
    try {
      root = JSON.parse(decodeUserText("a.json", bytes, { warn() {} }));
    } catch {}
    const expected = await readObject(root).then(outcome, refusal);
    expect(await read("a.json", { "a.json": bytes }).then(outcome, refusal)).toEqual(expected);
  };
  await fc.assert(fc.asyncProperty(damage(files["parcels.geojson"]), agrees), {
    ...settings,
    numRuns: 3 * settings.numRuns,
  });
});
