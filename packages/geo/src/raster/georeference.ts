/** Where a raster lies. As in GDAL, an .aux.xml file comes before the TIFF's own tags, and a world file after. */
import { AreaframeError, quote, type Source, type Warn } from "@areaframe/base";
import {
  attempt,
  type Crs,
  crsFromGeoKeys,
  type GeoKeys,
  mendModis,
  parseCrs,
  Unsupported,
  warpRemedy,
} from "../crs/index.ts";
import { rasterFault } from "./faults.ts";
import { geoKeysOf } from "./geo-keys.ts";
import { type Affine, determinantOf } from "./grid.ts";
import { type AuxiliaryData, sidecarOf, textOf } from "./sidecars.ts";
import type { Directory } from "./tiff-directory.ts";

const pixelIsPoint = 2;

/** The transform of a grid whose coordinates are given for the centres of its pixels. */
function fromCenters([a, b, c, d, e, f]: Affine): Affine {
  return [a - (b + c) / 2, b, c, d - (e + f) / 2, e, f];
}

function fromTags(directory: Directory, warn: Warn): Affine | undefined {
  const [width, height] = directory.numbers("ModelPixelScale");
  const tiepoint = directory.numbers("ModelTiepoint");
  const matrix = directory.numbers("ModelTransformation");
  if (!width || !height || tiepoint.length < 6)
    return matrix.length === 16
      ? [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]]
      : undefined;
  if (height < 0) {
    const message = `${directory.source.name} gives a negative pixel height. It was read as north-up, as GDAL reads it: check the map's place.`;
    warn("negative-pixel-height", message);
  }
  const [column, row, , x, y] = tiepoint;
  return [x - column * width, width, 0, y + row * Math.abs(height), 0, -Math.abs(height)];
}

function fromWorldFile(source: Source): Affine | undefined {
  const file = sidecarOf(source, [".tfw", ".tifw", ".tiffw", ".wld"], "replace");
  if (!file) return undefined;
  const [b, e, c, f, a, d] = textOf(file).trim().replaceAll(",", ".").split(/\s+/, 6).map(Number);
  return fromCenters([a, b, c, d, e, f]);
}

export function transformOf(directory: Directory, auxiliary: AuxiliaryData, warn: Warn): Affine {
  const { source } = directory;
  const tagged = fromTags(directory, warn);
  const isPoint = geoKeysOf(directory).GTRasterTypeGeoKey === pixelIsPoint;
  const transform =
    auxiliary.transform ?? (tagged && isPoint ? fromCenters(tagged) : tagged) ?? fromWorldFile(source);
  if (!transform) {
    const problem =
      directory.numbers("ModelTiepoint").length || auxiliary.hasControlPoints
        ? "is placed only by control points. Warp it to a grid with gdalwarp -r near."
        : "has no georeferencing, so its place on the ground is unknown. Put its world file (.tfw) beside it, or set its corners with gdal_translate -a_ullr.";
    throw rasterFault(source.name, problem);
  }
  if (auxiliary.hasControlPoints && !auxiliary.transform) {
    const message = `${source.name}.aux.xml has control points, which were not used: the map was placed by its own grid. If it was moved by them, as in ArcGIS, export it to a new GeoTIFF there.`;
    warn("control-points-unused", message);
  }
  return checkedTransform(source.name, transform);
}

export function checkedTransform(file: string, transform: Affine): Affine {
  const area = Math.abs(determinantOf(transform));
  if (transform.every((value) => Math.abs(value) < 1e12) && area > 1e-24) return transform;
  const problem = `has the geotransform ${transform.join(", ")}, which is not a grid on the ground. Set its corners with gdal_translate -a_ullr.`;
  throw rasterFault(file, problem);
}

async function statedCrs(source: Source, keys: GeoKeys, auxiliary: AuxiliaryData): Promise<Crs> {
  if (auxiliary.crs) return parseCrs(auxiliary.crs, { file: `${source.name}.aux.xml` });
  const crs = await attempt(crsFromGeoKeys(keys));
  if (crs && !(crs instanceof Unsupported)) return crs;
  const projection = sidecarOf(source, [".prj"], "replace");
  if (projection) return parseCrs(textOf(projection), { file: projection.name });
  const remedy = "with --raster-crs, such as --raster-crs EPSG:5070";
  if (!crs) throw rasterFault(source.name, `names no coordinate system. Give it ${remedy}.`);
  const code = keys.ProjectedCSTypeGeoKey ?? (keys.GTModelTypeGeoKey === 2 && keys.GeographicTypeGeoKey);
  const names = [code && code !== 32767 && `the code ${code}`, crs.title && quote(crs.title)];
  const stated = names.filter(Boolean).join(", ") || "a system of its own";
  const message = `${source.name} has an unknown coordinate system (${stated}): it ${crs.message}. If that is not its system, give the right one ${remedy}. Otherwise reproject the map: ${warpRemedy}`;
  throw new AreaframeError("input", message, { file: source.name });
}

export async function crsOf(
  directory: Directory,
  auxiliary: AuxiliaryData,
  transform: Affine,
  warn: Warn,
): Promise<Crs> {
  const { source } = directory;
  const keys = geoKeysOf(directory);
  const names = auxiliary.crs ? "" : `${keys.GTCitationGeoKey} ${keys.PCSCitationGeoKey}`;
  const signs = { file: source.name, flag: "--raster-crs", names, pixel: transform[1] };
  return mendModis(await statedCrs(source, keys, auxiliary), signs, warn);
}
