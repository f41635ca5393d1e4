import type { GeoKeys } from "../crs/index.ts";
import type { Directory } from "./tiff-directory.ts";
import { tags } from "./tiff-directory.ts";

/** The keys of the GeoTIFF standard (annex E), each list numbered on from its first. */
const keyLists: [number, string][] = [
  [1024, "GTModelType GTRasterType GTCitation"],
  [
    2048,
    `GeographicType GeogCitation GeogGeodeticDatum GeogPrimeMeridian GeogLinearUnits GeogLinearUnitSize
    GeogAngularUnits GeogAngularUnitSize GeogEllipsoid GeogSemiMajorAxis GeogSemiMinorAxis GeogInvFlattening
    GeogAzimuthUnits GeogPrimeMeridianLong GeogTOWGS84`,
  ],
  [
    3072,
    `ProjectedCSType PCSCitation Projection ProjCoordTrans ProjLinearUnits ProjLinearUnitSize ProjStdParallel1
    ProjStdParallel2 ProjNatOriginLong ProjNatOriginLat ProjFalseEasting ProjFalseNorthing ProjFalseOriginLong
    ProjFalseOriginLat ProjFalseOriginEasting ProjFalseOriginNorthing ProjCenterLong ProjCenterLat
    ProjCenterEasting ProjCenterNorthing ProjScaleAtNatOrigin ProjScaleAtCenter ProjAzimuthAngle
    ProjStraightVertPoleLong ProjRectifiedGridAngle`,
  ],
];
const keyNames = new Map(
  keyLists.flatMap(([first, names]) =>
    names.split(/\s+/).map((name, i) => [first + i, `${name}GeoKey`] as const),
  ),
);

export function geoKeysOf(directory: Directory): GeoKeys {
  const entries = directory.numbers("GeoKeyDirectory");
  const doubles = directory.numbers("GeoDoubleParams");
  const text = directory.text("GeoAsciiParams");
  const keys: Record<string, unknown> = {};
  for (let at = 4; at + 4 <= entries.length && at <= 4 * entries[3]; at += 4) {
    const [key, location, count, value] = entries.subarray(at, at + 4);
    const name = keyNames.get(key);
    if (!name || name in keys) continue;
    if (location === 0) keys[name] = value;
    else if (location === tags.GeoAsciiParams)
      keys[name] = text.slice(value, value + count).replace(/[|\0]$/, "");
    else {
      const values = (location === tags.GeoDoubleParams ? doubles : entries).slice(
        value,
        value + Math.min(count, 7),
      );
      keys[name] = count === 1 ? values[0] : Array.from(values);
    }
  }
  return keys;
}
