import { AreaframeError, type Source } from "@areaframe/base";

/** `problem` goes on from the file's name, and ends with a remedy. */
export function rasterFault(file: string, problem: string): AreaframeError {
  return new AreaframeError("input", `${file} ${problem}`, { file });
}

export function damaged(file: string, detail: string): AreaframeError {
  return rasterFault(file, `is damaged: ${detail}. Download or export it again.`);
}

export function truncated({ name, size }: Source, needed: number): AreaframeError {
  const problem = `is truncated: it ends after ${size} bytes, but refers to data up to byte ${needed}. Download or copy it again.`;
  return rasterFault(name, problem);
}

export const convertRemedy = "Convert it with: gdal_translate -co TILED=YES -co COMPRESS=DEFLATE IN OUT.tif";

const picture = "Lossy pictures blur class values: get the map itself as a GeoTIFF.";

/** How files of other kinds start, what they are, and the way out. */
const signatures: [RegExp, string, string?][] = [
  [/^EHFA_HEADER_TAG/, "an ERDAS Imagine (.img) file"],
  [/^\xff\xd8\xff/, "a JPEG picture", picture],
  [/^(.{4}jP {2}|\xff\x4f\xff\x51)/s, "a JPEG 2000 file"],
  [/^\x89PNG/, "a PNG picture"],
  [/^(\x89HDF|CDF)/, "an HDF or NetCDF file"],
  [/^SQLite format 3/, "a GeoPackage or SQLite file"],
  [
    /^\s*<VRTDataset/,
    "a GDAL virtual raster",
    "A VRT may not name another: make one of all the tiles with gdalbuildvrt.",
  ],
  [/^\s*ncols\s/i, "an Esri ASCII grid"],
  [/^(PK|.\x8b)/, "a zip or gzip archive", "Unpack it, and give the .tif inside."],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "Fetch the file with git lfs pull."],
  [
    /^\s*<(!doctype|html|\?xml)/i,
    "a web page or XML",
    "The download may have failed: download the map again.",
  ],
  [/^\s*[{[]/, "JSON", "Give the map as the raster, and polygons to their own option."],
];

/** The error for a file that is no TIFF, which says what it is where that can be told. */
export function notTiff(source: Source): AreaframeError {
  if (source.size === 0) return rasterFault(source.name, "is empty. Download or export it again.");
  const start = String.fromCharCode(...source.read(0, 64));
  const [, kind, remedy = convertRemedy] = signatures.find(([pattern]) => pattern.test(start)) ?? [];
  return rasterFault(source.name, `is ${kind ? `${kind}, ` : ""}not a GeoTIFF. ${remedy}`);
}
