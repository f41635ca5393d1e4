import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { count } from "../count/testing/count.ts";

const fault = (name) => ({
  name,
  bytes: readFileSync(new URL(`../../../../test/faults/legends-unread/${name}`, import.meta.url)),
});
const fileOf = (name, text) => ({ name, bytes: Buffer.from(text) });
const namesBy = async (legend) =>
  (await count({ raster: fault("map.tif"), legend, zoneId: undefined })).rows.map((row) => row.className);

test("a QGIS style names the classes", async () => {
  expect(await namesBy(fault("map.qml"))).toEqual(["Forest", "Cropland", "Grassland", "Water"]);
  await expect(namesBy(fileOf("a.qml", "<qgis><pipe/></qgis>"))).rejects.toThrow("names no classes");
});

test.each([
  [
    "ramp.qml",
    `<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n<qgis><item value="2" label="no"/>
    <colorrampshader><item value="1" label="Trees &amp; bush"/><item value="2" label="2"/></colorrampshader></qgis>`,
  ],
  [
    "a.sld",
    '<sld:StyledLayerDescriptor><sld:ColorMapEntry quantity="1" label="Trees &amp; bush"/></sld:StyledLayerDescriptor>',
  ],
  ["table.csv", "OID,Value,Count,Colour,LC_Type\n0,1,300,#227722,Trees & bush\n"],
])("so does %s", async (name, text) => {
  const [first, second] = await namesBy(fileOf(name, text));
  expect([first, second ?? null]).toEqual(["Trees & bush", null]);
});
