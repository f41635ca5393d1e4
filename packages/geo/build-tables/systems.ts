/** Each code's definition, read as a file's would be. */
import { Unsupported } from "../src/crs/crs.ts";
import { type Translation, translateWkt } from "../src/crs/wkt.ts";
import { parseWkt } from "../src/crs/wkt-tree.ts";
import { epsg, esriGeographic, esriProjected, supplement } from "./sources.ts";

export interface Listed {
  code: string;
  name: string;
  read: Translation | Unsupported;
}

const noWkt = new Unsupported("has no common projection");

function translated(wkt: string | null): Translation | Unsupported {
  const root = parseWkt(wkt ?? "");
  if (root?.keyword === "WITHDRAWN")
    return new Unsupported(
      `was withdrawn as faulty, and programs differ on its meaning (most mean EPSG:${root.values[1]})`,
    );
  try {
    return root ? translateWkt(root) : noWkt;
  } catch (error) {
    if (error instanceof Unsupported) return error;
    throw error;
  }
}

/** PROJ's definition where it can be read, since Esri's may lack the axes; or else Esri's. */
export function listSystems(): Listed[] {
  const systems = new Map<string, Listed>();
  const add = (code: string, name: string, read: Listed["read"]): void => {
    const earlier = systems.get(code);
    if (earlier?.read === noWkt) systems.set(code, { ...earlier, read });
    else if (!earlier || (earlier.read instanceof Unsupported && !(read instanceof Unsupported)))
      systems.set(code, { code, name, read });
  };
  const byName = new Map(
    epsg.filter(({ kind }) => kind === "CRS-GEOGCRS").map(({ name, wkt }) => [name, wkt]),
  );
  for (const { code, kind, name, wkt, proj4 } of epsg) {
    // WKT 1 has no form for longitude, latitude and height.
    const read = translated(wkt ?? (kind === "CRS-GEOG3DCRS" ? (byName.get(name) ?? null) : null));
    if (!(read instanceof Unsupported) && proj4?.includes("+axis=swu") && !read.definition.includes("+axis"))
      read.definition += " +axis=swu";
    add(code, name, read);
  }
  for (const { wkid, latestWkid, description, wkt } of [...esriGeographic, ...esriProjected])
    for (const code of [latestWkid, wkid]) add(String(code), description, translated(wkt));
  for (const [code, wkt] of supplement)
    systems.set(code, { code, name: wkt.split('"')[1], read: translated(wkt) });
  return [...systems.values()];
}
