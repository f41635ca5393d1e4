import { writeGeoTiff } from "@areaframe/geo/raster";

const north = 2_000_000;

/** A map in tiles of 256 pixels, whose noise takes 50 KB a tile, so that it cannot come in one reply. */
export function noisyMap({ width = 2048, height = 1024, seed = 1, left = 0, top = 0 } = {}) {
  let state = seed;
  const pixels = Uint8Array.from({ length: width * height }, () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return 1 + (state >>> 26);
  });
  const place = { west: 30 * left, north: north - 30 * top, pixelSize: 30, epsg: 5070 };
  return { width, pixels, bytes: writeGeoTiff({ width, height, pixels, ...place }) };
}

/** One zone, "z", over a rectangle of that map's pixels. */
export function zoneOver(left, top, right, bottom) {
  const corners = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
    [left, top],
  ];
  const coordinates = [corners.map(([x, y]) => [30 * x, north - 30 * y])];
  return {
    type: "FeatureCollection",
    crs: { type: "name", properties: { name: "EPSG:5070" } },
    features: [{ type: "Feature", properties: { id: "z" }, geometry: { type: "Polygon", coordinates } }],
  };
}

/** The pixels of each class in that rectangle, counted one by one. */
export function tally({ width, pixels }, left, top, right, bottom) {
  const counts = {};
  for (let row = top; row < bottom; row++)
    for (const value of pixels.subarray(row * width + left, row * width + right))
      counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}

export function countsOf({ rows }) {
  return Object.fromEntries(rows.map((row) => [row.class, row.pixels]));
}

/** A VRT of square tiles on that grid, each given as its name, left and top. */
export function vrtOf(width, height, side, tiles) {
  const size = `xSize="${side}" ySize="${side}"`;
  const sources = tiles.map(
    ([name, left, top]) =>
      `<SimpleSource><SourceFilename relativeToVRT="${Number(!name.startsWith("/"))}">${name}</SourceFilename>
        <SrcRect xOff="0" yOff="0" ${size}/><DstRect xOff="${left}" yOff="${top}" ${size}/></SimpleSource>`,
  );
  return `<VRTDataset rasterXSize="${width}" rasterYSize="${height}"><SRS>EPSG:5070</SRS>
    <GeoTransform>0, 30, 0, ${north}, 0, -30</GeoTransform>
    <VRTRasterBand dataType="Byte" band="1">${sources.join("\n")}</VRTRasterBand></VRTDataset>`;
}
