/** The systems that their definitions alone would misplace, as testing/record_exceptions.py finds them in the EPSG dataset. */
import exceptions from "./exceptions.json" with { type: "json" };

/** A system's EPSG code, or a name as any form of WKT spells it. */
type Key = number | string;

function foldName(name: string): string {
  return name.toLowerCase().replace(/^d_|[^a-z0-9]/g, "");
}

function matching(key: Key): (entry: { names: string[]; codes: number[] }) => boolean {
  return ({ names, codes }) =>
    typeof key === "number" ? codes.includes(key) : names.includes(foldName(key));
}

/**
 * The shift to WGS 84, as "x,y,z", of a datum that lies on its ellipsoid and so would pass for it, though it is
 * 4 to 300 m away. The name is the datum's.
 */
export function hiddenShift(key: Key): string | undefined {
  return exceptions.shiftedDatums.find(matching(key))?.shift;
}

/** The PROJ string of a grid that counts southward and westward, which Esri's WKT leaves to its name. */
export function turnedGrid(key: Key): string | undefined {
  return exceptions.turnedGrids.find(matching(key))?.definition;
}
