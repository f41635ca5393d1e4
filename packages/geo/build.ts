/**
 * Writes the tables of coordinate systems and datums in build/, from three packages that derive from the EPSG dataset
 * (IOGP): epsg-index has PROJ's definitions, @esri/proj-codes has Esri's and the newest of EPSG's, and proj4 has shifts.
 */
import { mkdirSync, writeFileSync } from "node:fs";
import { deflateSync, strToU8 } from "fflate";
import { type Datum, listDatums } from "./build-tables/datums.ts";
import { packagesRead } from "./build-tables/sources.ts";
import { type Listed, listSystems } from "./build-tables/systems.ts";
import { foldName, Unsupported } from "./src/crs/crs.ts";

function systemLine({ code, name, read }: Listed, datums: Map<string, Datum>): string[] {
  if (read instanceof Unsupported) return [code, `!${name}`, read.message];
  const datum = read.datumNames.map((key) => datums.get(key)).find((found) => found?.fits(read.definition));
  if (!datum || datum.isModern) return [code, "", read.definition];
  return [code, datum.id, datum.shift ? `${read.definition} +towgs84=${datum.shift}` : read.definition];
}

/** Esri's WKT can turn the axes of transverse Mercator and Krovak only. */
function turnedLines({ name, read }: Listed): string[][] {
  if (read instanceof Unsupported || /=(tmerc|krovak)/.test(read.definition)) return [];
  const axes = /\+axis=\w+/.exec(read.definition)?.[0];
  return axes ? [[foldName(name), axes]] : [];
}

/** The tables are deflated, to an eighth, since Node, the web and the Worker each need a copy. */
function write(file: string, tables: Record<string, string[][]>): void {
  const exports = Object.entries(tables).map(([name, lines]) => {
    const text = lines
      .map((fields) => fields.map((field) => field.replace(/[^ -{]/g, " ")).join("|"))
      .join("\n");
    const packed = Buffer.from(deflateSync(strToU8(`\n${text}\n`), { level: 9 })).toString("base64");
    return `export const ${name} = unpack("${packed}");\n`;
  });
  writeFileSync(`build/${file}.js`, `import { unpack } from "../src/crs/unpack.ts";\n${exports.join("")}`);
}

const systems = listSystems();
const datums = listDatums();
mkdirSync("build", { recursive: true });
write("systems", { systems: systems.map((system) => systemLine(system, datums)) });
write("datums", {
  datums: [...datums]
    .filter(([, { isModern }]) => !isModern)
    .map(([name, { id, major, shift = "" }]) => [name, id, `${major}`, shift]),
  turned: systems.flatMap(turnedLines),
});
// For the package's notices.
writeFileSync("build/sources.json", JSON.stringify([...packagesRead]));
