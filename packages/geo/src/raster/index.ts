export { classNamesBeside, legendColumns } from "./class-names.ts";
export { type Affine, cornersOf, type Grid } from "./grid.ts";
export { givenNodata } from "./nodata.ts";
export { isVrt, openRaster, type RasterMap, type RasterOptions, rastersAmong } from "./open-raster.ts";
export { pixelBoxesOf } from "./polygon-boxes.ts";
export { isSidecar } from "./sidecars.ts";
export { namesInStyle } from "./style-names.ts";
export { type ByteRaster, writeGeoTiff } from "./write-geotiff.ts";
